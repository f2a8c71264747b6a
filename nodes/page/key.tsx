import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import type { ButtonRow, Switch } from "../../lib/panel/api";
import type { Send } from "./press";
import { say, word } from "./words";

export type Tally = "programme" | "preview" | "on";

interface KeyProps {
  label: string;
  /** What an error calls it, if not its label. */
  what?: string;
  commands: object;
  send: Send;
  /** Absent for a key that only acts. */
  isLit?: boolean;
  isDisabled?: boolean;
  tally?: Tally;
  kind?: string;
}

const MARKS = { programme: "markProgramme", preview: "markPreview", on: "markOn" } as const;

/** A button that lights from the state, never from the press, and shows that it is waiting. */
export function Key({
  label,
  what = label,
  commands,
  send,
  isLit,
  isDisabled,
  tally = "on",
  kind = "",
}: KeyProps): JSX.Element {
  const [waiting, setWaiting] = useState(0);
  const press = (): void => {
    // A second TAKE would undo the first, and a nervous finger is no new command.
    if (waiting > 0 && isLit === undefined) return;
    setWaiting((count) => count + 1);
    void send(what, commands).then(() => setWaiting((count) => count - 1));
  };
  return (
    <button
      type="button"
      class={`key ${tally} ${kind}`}
      aria-pressed={isLit}
      aria-busy={waiting > 0}
      disabled={isDisabled}
      onClick={press}
    >
      <span>{label}</span>
      {isLit && <small aria-hidden="true">{say(MARKS[tally])}</small>}
    </button>
  );
}

export function Section({
  title,
  name,
  action,
  children,
}: {
  title: string;
  name: string;
  action?: ComponentChildren;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <section class="block" data-block={name} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {action}
      </header>
      {children}
    </section>
  );
}

export function KeyRow({
  row,
  title = word("command", row.command),
  tally,
  send,
  children,
}: {
  row: ButtonRow;
  title?: string;
  tally?: Tally;
  send: Send;
  children?: ComponentChildren;
}): JSX.Element {
  const isNarrow = row.buttons.every(({ label, isWord }) => (isWord ? word("choice", label) : label).length <= 5);
  return (
    <Section title={title} name={row.command}>
      <div class={isNarrow ? "keys narrow" : "keys"}>
        {row.buttons.map(({ label: name, isWord, send: commands, isLit, isDisabled }) => {
          const label = isWord ? word("choice", name) : name;
          return (
            <Key
              key={name}
              what={`${title}: ${label}`}
              tally={tally}
              kind={isWord && name === "off" ? "off" : ""}
              {...{ label, commands, send, isLit, isDisabled }}
            />
          );
        })}
      </div>
      {children}
    </Section>
  );
}

/** Where the unit has not shown which way it stands, both ways are offered. */
export function SwitchKeys({ command, isOn, send }: Switch & { send: Send }): JSX.Element {
  const label = word("command", command);
  return (
    <>
      <Key label={label} kind={command} commands={{ [command]: !isOn }} isLit={isOn ?? false} send={send} />
      {isOn === undefined && (
        <Key label={say("switchOff", { name: label })} commands={{ [command]: false }} send={send} />
      )}
    </>
  );
}
