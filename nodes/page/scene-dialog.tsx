import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { WallReport } from "../../lib/panel/api";
import { sceneKey } from "../../lib/scenes/scene-key";
import type { Notice, Send } from "./press";
import { isBlack } from "./wall";
import { say } from "./words";

interface Question {
  verb: "capture" | "delete";
  name: string;
}

/** Saves the present look as a scene. Overwriting or deleting one asks first. */
export function SceneDialog({
  wall,
  send,
  notify,
  onClose,
}: {
  wall: WallReport;
  send: Send;
  notify: (notice: Notice) => void;
  onClose: () => void;
}): JSX.Element {
  const dialog = useRef<HTMLDivElement>(null);
  const [name, setName] = useState("");
  const [question, setQuestion] = useState<Question>();
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    const keepFocus = (event: KeyboardEvent): void => {
      if (event.key === "Escape") onClose();
      if (event.key !== "Tab") return;
      const all = Array.from(dialog.current?.querySelectorAll<HTMLElement>(":enabled") ?? []);
      const at = all.indexOf(document.activeElement as HTMLElement) + (event.shiftKey ? all.length - 1 : 1);
      all[at % all.length]?.focus();
      event.preventDefault();
    };
    addEventListener("keydown", keepFocus);
    return () => {
      removeEventListener("keydown", keepFocus);
      opener?.focus();
    };
  }, []);
  // The safe answer gets the focus.
  useLayoutEffect(() => dialog.current?.querySelector<HTMLElement>("input, .safe")?.focus(), [question]);

  const like = (names: readonly string[]): string | undefined =>
    names.find((each) => sceneKey(each) === sceneKey(name));
  const isFixed = like(wall.scenes) !== undefined && like(wall.captured) === undefined;
  const warning = wall.savesBlack ? (
    <p class="warning">{say("savesBlack")}</p>
  ) : (
    isBlack(wall) && <p class="hint">{say("savesBehindBlack")}</p>
  );
  function carryOut({ verb, name: scene }: Question): void {
    onClose();
    void send(say(verb === "capture" ? "saveScene" : "delete"), { [verb]: scene }).then((result) => {
      const text = verb === "delete" ? "deleted" : result?.persistent === false ? "savedInMemory" : "saved";
      if (result) notify({ text: say(text, { name: scene }), isGood: true });
    });
  }
  function save(event: Event): void {
    event.preventDefault();
    const old = like(wall.captured);
    if (old === undefined) carryOut({ verb: "capture", name });
    else setQuestion({ verb: "capture", name: old });
  }

  return (
    <div class="backdrop">
      <div class="dialog" ref={dialog} role="dialog" aria-modal="true" aria-labelledby="dialog-title">
        {question ? (
          <div key="question">
            <h2 id="dialog-title">
              {say(question.verb === "capture" ? "askOverwrite" : "askDelete", { name: question.name })}
            </h2>
            {question.verb === "capture" && warning}
            <div class="actions">
              <button type="button" class="safe" onClick={() => setQuestion(undefined)}>
                {say("cancel")}
              </button>
              <button type="button" class="danger" onClick={() => carryOut(question)}>
                {say(question.verb === "capture" ? "overwrite" : "delete")}
              </button>
            </div>
          </div>
        ) : (
          <form onSubmit={save}>
            <h2 id="dialog-title">{say("saveScene")}</h2>
            <input
              type="text"
              maxLength={200}
              value={name}
              placeholder={say("sceneName")}
              aria-label={say("sceneName")}
              onInput={({ currentTarget }) => setName(currentTarget.value)}
            />
            {warning}
            <p class="hint" role="status">
              {isFixed && say("fixedScene")}
            </p>
            <div class="actions">
              <button type="button" onClick={onClose}>
                {say("cancel")}
              </button>
              <button type="submit" class="primary" disabled={name.trim() === "" || isFixed}>
                {say("save")}
              </button>
            </div>
            {wall.captured.map((scene) => (
              <div class="saved" key={scene} role="group" aria-label={scene}>
                <span>{scene}</span>
                <button type="button" onClick={() => setQuestion({ verb: "capture", name: scene })}>
                  {say("overwrite")}
                </button>
                <button type="button" onClick={() => setQuestion({ verb: "delete", name: scene })}>
                  {say("delete")}
                </button>
              </div>
            ))}
          </form>
        )}
      </div>
    </div>
  );
}
