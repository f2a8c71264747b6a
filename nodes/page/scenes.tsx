import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { UnitReport } from "../../lib/panel/api";
import { sceneKey } from "../../lib/scenes/scene-key";
import { Key } from "./key";
import type { Notice, Send } from "./press";
import { say } from "./words";

export function SceneKeys({
  scenes,
  active,
  send,
}: {
  scenes: readonly string[];
  active: unknown;
  send: Send;
}): JSX.Element {
  if (scenes.length === 0) return <p class="hint">{say("noScenes")}</p>;
  return (
    <div class="keys scenes">
      {scenes.map((scene) => (
        <Key key={scene} label={scene} commands={{ scene }} isLit={scene === active} send={send} />
      ))}
    </div>
  );
}

interface Question {
  verb: "capture" | "delete";
  name: string;
}

/** Saves the present look as a scene. Overwriting or deleting one asks first. */
export function SceneDialog({
  unit,
  send,
  notify,
  onClose,
}: {
  unit: UnitReport;
  send: Send;
  notify: (notice: Notice) => void;
  onClose: () => void;
}): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const [name, setName] = useState("");
  const [question, setQuestion] = useState<Question>();
  useLayoutEffect(() => dialog.current?.showModal(), []);
  // The safe answer gets the focus.
  useLayoutEffect(() => dialog.current?.querySelector<HTMLElement>("input, .safe")?.focus(), [question]);

  const like = (names: readonly string[]): string | undefined =>
    names.find((each) => sceneKey(each) === sceneKey(name));
  const isFixed = like(unit.scenes) !== undefined && like(unit.captured) === undefined;
  const close = (): void => dialog.current?.close();
  function carryOut({ verb, name: scene }: Question): void {
    close();
    void send(say(verb === "capture" ? "saveScene" : "delete"), { [verb]: scene }).then((result) => {
      const text = verb === "delete" ? "deleted" : result?.persistent === false ? "savedInMemory" : "saved";
      if (result) notify({ text: say(text, { name: scene }), isGood: true });
    });
  }
  function save(event: Event): void {
    event.preventDefault();
    const old = like(unit.captured);
    if (old === undefined) carryOut({ verb: "capture", name });
    else setQuestion({ verb: "capture", name: old });
  }

  return (
    <dialog ref={dialog} onClose={onClose} aria-labelledby="dialog-title">
      {question ? (
        <div key="question">
          <h2 id="dialog-title">
            {say(question.verb === "capture" ? "askOverwrite" : "askDelete", { name: question.name })}
          </h2>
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
          <p class="hint" role="status">
            {isFixed && say("fixedScene")}
          </p>
          <div class="actions">
            <button type="button" onClick={close}>
              {say("cancel")}
            </button>
            <button type="submit" class="primary" disabled={name.trim() === "" || isFixed}>
              {say("save")}
            </button>
          </div>
          {unit.captured.map((scene) => (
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
    </dialog>
  );
}
