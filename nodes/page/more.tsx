import type { JSX } from "preact";
import type { ButtonRow, WallReport } from "../../lib/panel/api";
import { Fader } from "./fader";
import { Key, KeyRow, Section } from "./key";
import type { Notify, Send } from "./press";
import { say, word } from "./words";

/** These have their own places on the desk. */
export const ON_DESK = ["brightness", "blackout", "freeze"];

interface MoreProps {
  wall: WallReport;
  send: Send;
  notify: Notify;
}

/** What a technician needs. */
export function MoreControls({ wall, send, notify }: MoreProps): JSX.Element {
  const { rows, moreRows, switches, sliders } = wall.controls;
  const levels = sliders.filter(({ command }) => !ON_DESK.includes(command));
  const others = switches.filter(({ command }) => !ON_DESK.includes(command));
  // Where the unit has not shown which way it stands, both ways are offered.
  const unknown = switches.filter(({ isOn }) => isOn === undefined);

  function keyRow(row: ButtonRow): JSX.Element {
    const name = row.dropsPreview;
    const sendAndTell: Send = async (what, commands) => {
      const ending = await send(what, commands);
      const isClosing = row.buttons.some((button) => button.send === commands && button.label === "off");
      if (ending && name && !isClosing) notify({ text: say("droppedPreview", { name }), isGood: true });
      return ending;
    };
    return <KeyRow key={row.command} row={row} hint={name && say("dropsPreview", { name })} send={sendAndTell} />;
  }

  return (
    <>
      {[...rows, ...moreRows].map(keyRow)}
      {levels.length > 0 && (
        <Section title={say("levels")} name="levels">
          {levels.map((slider) => (
            <Fader key={`${slider.command} ${slider.field}`} {...slider} send={send} />
          ))}
        </Section>
      )}
      {others.length + unknown.length > 0 && (
        <Section title={say("output")} name="switches">
          <div class="keys">
            {others.map(({ command, isOn = false }) => (
              <Key
                key={command}
                label={word("command", command)}
                commands={{ [command]: !isOn }}
                isLit={isOn}
                send={send}
              />
            ))}
            {unknown.map(({ command }) => (
              <Key
                key={`${command} off`}
                label={say("switchOff", { name: word("command", command) })}
                commands={{ [command]: false }}
                send={send}
              />
            ))}
          </div>
        </Section>
      )}
    </>
  );
}
