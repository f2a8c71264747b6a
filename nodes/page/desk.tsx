import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { ButtonRow, Swap, UnitReport } from "../../lib/panel/api";
import { Fader } from "./fader";
import { Key, KeyRow, Section, SwitchKeys } from "./key";
import type { Notice, Send } from "./press";
import { SceneDialog, SceneKeys } from "./scenes";
import { Wall } from "./wall";
import { say, word } from "./words";

function SwapBlock({ swap, send }: { swap: Swap; send: Send }): JSX.Element {
  const [fade, setFade] = useState(swap.fades[0]);
  return (
    <KeyRow row={swap.next} tally="preview" send={send}>
      <div class="transition">
        <div class="segments" role="radiogroup" aria-label={say("fadeTime")}>
          {swap.fades.map((seconds) => (
            <label key={seconds}>
              <input type="radio" name="fade" checked={seconds === fade} onChange={() => setFade(seconds)} />
              <span>{seconds === 0 ? say("cut") : say("seconds", { seconds })}</span>
            </label>
          ))}
        </div>
        <Key
          kind="swap"
          label={say("swap")}
          commands={{ [swap.command]: true, [swap.fadeCommand]: fade }}
          isDisabled={swap.isDisabled}
          send={send}
        />
        {swap.blockedBy && <p class="hint">{say("closeFirst", { name: word("command", swap.blockedBy) })}</p>}
      </div>
    </KeyRow>
  );
}

interface DeskProps {
  unit: UnitReport;
  /** The page is connected, and may change things. */
  mayControl: boolean;
  send: Send;
  notify: (notice: Notice) => void;
}

/** One unit's controls. */
export function Desk({ unit, mayControl, send, notify }: DeskProps): JSX.Element {
  const [isSaving, setSaving] = useState(false);
  const [isTryingAnyway, setTryingAnyway] = useState(false);
  const { programme, swap, rows, moreRows, switches, sliders } = unit.controls;
  const { online, readBack, activeScene } = unit.state;
  const isDisabled = !mayControl || !(online || isTryingAnyway);
  const keyRow = (row: ButtonRow): JSX.Element => <KeyRow key={row.command} row={row} send={send} />;
  const save = (
    <button type="button" class="quiet" onClick={() => setSaving(true)}>
      {say("saveSceneButton")}
    </button>
  );

  return (
    <>
      {unit.problem && (
        <p class="banner bad" role="alert">
          <span>{say("unitOffline")}</span>
          {/* A unit that ignores reads shows that it is there only by taking a command. */}
          {mayControl && readBack === false && !isTryingAnyway && (
            <button type="button" onClick={() => setTryingAnyway(true)}>
              {say("tryAnyway")}
            </button>
          )}
        </p>
      )}
      <fieldset class="desk" disabled={isDisabled}>
        <div class="column">
          <section class="screen" aria-label={say("wall")}>
            <Wall unit={unit} hasTags />
          </section>
          <Section title={say("scenes")} name="scenes" action={save}>
            <SceneKeys scenes={unit.scenes} active={activeScene} send={send} />
          </Section>
          <Section title={say("levels")} name="levels">
            {sliders.map((slider) => (
              <Fader key={`${slider.command} ${slider.field}`} {...slider} send={send} />
            ))}
          </Section>
        </div>
        <div class="column">
          <KeyRow row={programme} title={say("programme")} tally="programme" send={send} />
          {swap && <SwapBlock swap={swap} send={send} />}
          {rows.map(keyRow)}
          {moreRows.length > 0 && <div class="more">{moreRows.map(keyRow)}</div>}
        </div>
        <div class="bar" role="group" aria-label={say("output")}>
          {switches.map((each) => (
            <SwitchKeys key={each.command} {...each} isOn={online ? each.isOn : false} send={send} />
          ))}
        </div>
      </fieldset>
      {isSaving && !isDisabled && (
        <SceneDialog unit={unit} send={send} notify={notify} onClose={() => setSaving(false)} />
      )}
    </>
  );
}
