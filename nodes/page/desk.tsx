import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import type { Thumbnails, WallReport } from "../../lib/panel/api";
import { drawAlarms } from "../wall/draw-history";
import { OverrideBanner, ScheduleBanner, ScheduleLine } from "./banners";
import { Fader } from "./fader";
import { KeyRow, Section } from "./key";
import { MoreControls } from "./more";
import { Cards } from "./overview";
import type { Notify, Send } from "./press";
import { SceneDialog } from "./scene-dialog";
import { CueKeys, SceneKeys } from "./scenes";
import { Screen } from "./screen";
import { Shortcuts } from "./shortcuts";
import { BlackoutKey, FreezeKey, TakeKey } from "./show-keys";
import { Cabinets, Drawn, isReachable } from "./wall";
import { say, wallWord, word } from "./words";

interface DeskProps {
  wall: WallReport;
  /** A group's units. */
  members: readonly WallReport[];
  thumbnails: Thumbnails["pictures"];
  allows: (control: string) => boolean;
  isLive: boolean;
  isReadOnly: boolean;
  send: Send;
  notify: Notify;
  /** Goes at the end of what is behind More. */
  children: ComponentChildren;
}

/** The controls of a unit or a group, on one screen. */
export function Desk({
  wall,
  members,
  thumbnails,
  allows,
  isLive,
  isReadOnly,
  send,
  notify,
  children,
}: DeskProps): JSX.Element {
  const [isSaving, setSaving] = useState(false);
  const [showsMore, setShowsMore] = useState(false);
  const [isTryingAnyway, setTryingAnyway] = useState(false);
  const { programme, preview, previewBlockedBy, swap, switches, sliders } = wall.controls;
  const mayControl = isLive && !isReadOnly;
  const isDisabled = !mayControl || !(isReachable(wall) || isTryingAnyway);
  const brightness = sliders.find(({ command }) => command === "brightness");
  const [blackout, freeze] = ["blackout", "freeze"].map((name) => switches.find(({ command }) => command === name));
  const cues = allows("go") ? wall.cues : undefined;
  const shortcuts: [unknown, string, string][] = [
    [cues, say("space"), say("go")],
    [cues, "P", say("back")],
    [swap, "T", say("swap")],
    [blackout, "B", word("command", "blackout")],
    [freeze, "F", word("command", "freeze")],
    [programme, "1–9", say("programme")],
  ];
  const save = allows("save") && (
    <button type="button" class="quiet" onClick={() => setSaving(true)}>
      {say("saveSceneButton")}
    </button>
  );
  const part = (name: string, content: ComponentChildren): JSX.Element => (
    <fieldset class={name} disabled={isDisabled}>
      <div>{content}</div>
    </fieldset>
  );

  return (
    <div class={showsMore ? "desk shows-more" : "desk"}>
      <Screen {...{ wall, members, isDisabled, send }}>
        <OverrideBanner wall={wall} isDisabled={!mayControl} send={send} />
        <ScheduleBanner wall={wall} isDisabled={!mayControl} send={send} />
        {wall.problem && (
          <p class="banner bad" role="alert">
            <span>{say("unitOffline")}</span>
            {/* A unit that ignores reads shows that it is there only by taking a command. */}
            {mayControl && wall.state.readBack === false && !isTryingAnyway && (
              <button type="button" onClick={() => setTryingAnyway(true)}>
                {say("tryAnyway")}
              </button>
            )}
          </p>
        )}
      </Screen>
      {part(
        "pane",
        (allows("scenes") || save) && (
          <Section title={say("scenes")} name="scenes" action={save}>
            {allows("scenes") && <SceneKeys {...{ wall, thumbnails, send }} />}
          </Section>
        ),
      )}
      {part("buses", [
        programme && <KeyRow row={programme} title={say("programme")} tally="programme" send={send} />,
        preview && (
          <KeyRow
            row={preview}
            hint={previewBlockedBy && say("closeFirst", { name: word("command", previewBlockedBy) })}
            tally="preview"
            send={send}
          />
        ),
      ])}
      {part("transport", [cues && <CueKeys {...cues} send={send} />, swap && <TakeKey {...swap} send={send} />])}
      {part("level", brightness && <Fader {...brightness} send={send} />)}
      {part("bar", [
        freeze && <FreezeKey {...freeze} send={send} />,
        blackout && <BlackoutKey {...blackout} send={send} />,
      ])}
      <button
        type="button"
        class="more-key"
        aria-expanded={showsMore}
        aria-controls="more"
        onClick={() => setShowsMore(!showsMore)}
      >
        {say("more")}
      </button>
      <div class="more" id="more">
        <ScheduleLine wall={wall} isDisabled={!mayControl} send={send} />
        {members.length > 0 && (
          <Section title={say("units")} name="members">
            <Cards walls={members} isLive={isLive} />
          </Section>
        )}
        {part("technician", <MoreControls {...{ wall, send, notify }} />)}
        {/* Below the keys, since it comes and goes. */}
        {wall.picture.cabinets && (
          <Section title={wallWord("cabinets")} name="cabinets">
            <Cabinets map={wall.picture.cabinets} />
          </Section>
        )}
        <Drawn from={wall.alarms} draw={() => drawAlarms(wall.alarms, wallWord)} />
        <Shortcuts keys={shortcuts.filter(([isThere]) => isThere).map(([, key, meaning]) => [key, meaning])} />
        {wall.problem && (
          <p class="hint" lang="en">
            {wall.problem}
          </p>
        )}
        {children}
      </div>
      {isSaving && !isDisabled && <SceneDialog {...{ wall, send, notify }} onClose={() => setSaving(false)} />}
    </div>
  );
}
