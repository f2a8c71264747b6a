import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import type { ButtonRow } from "../../lib/panel/api";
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
  /** A second press would undo the first, so it takes none while it waits. */
  isSingle?: boolean;
  /** It may be tapped again after this long. Without it, a burst of taps acts once. */
  repeatMs?: number;
  tally?: Tally;
  kind?: string;
  shortcut?: string;
  /** Under the label, and no part of its name. */
  note?: string;
  /** Over the label. */
  children?: ComponentChildren;
}

const MARKS = { programme: "markProgramme", preview: "markPreview", on: "markOn" } as const;

/** A button that lights from the state, never from the press, and shows that it is waiting. */
export function Key(props: KeyProps): JSX.Element {
  const { label, what = label, commands, send, isLit, tally = "on", kind = "", note } = props;
  const [waiting, setWaiting] = useState(0);
  const press = (): void => {
    if (waiting > 0 && props.isSingle) return;
    setWaiting((count) => count + 1);
    void send(what, commands).then(() => setWaiting((count) => count - 1));
  };
  return (
    <button
      type="button"
      class={`key ${tally} ${kind}`}
      title={note}
      aria-pressed={isLit}
      aria-busy={waiting > 0}
      aria-keyshortcuts={props.shortcut}
      data-repeat-ms={props.repeatMs}
      disabled={props.isDisabled}
      onClick={press}
    >
      {props.children}
      <span>{label}</span>
      {note !== undefined && <em aria-hidden="true">{note}</em>}
      {isLit && <small aria-hidden="true">{say(MARKS[tally])}</small>}
    </button>
  );
}

interface SectionProps {
  title: string;
  name: string;
  action?: ComponentChildren;
  children: ComponentChildren;
}

export function Section({ title, name, action, children }: SectionProps): JSX.Element {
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

interface RowProps {
  row: ButtonRow;
  title?: string;
  hint?: string;
  tally?: Tally;
  send: Send;
}

export function KeyRow({ row, title = word("command", row.command), hint, tally, send }: RowProps): JSX.Element {
  return (
    <Section title={title} name={row.command} action={hint && <p class="hint">{hint}</p>}>
      <div class="keys">
        {row.buttons.map(({ label: name, isWord, send: commands, isLit, isDisabled }, index) => {
          const label = isWord ? word("choice", name) : name;
          return (
            <Key
              key={name}
              what={`${title}: ${label}`}
              kind={isWord && name === "off" ? "off" : ""}
              shortcut={tally === "programme" && index < 9 ? String(index + 1) : undefined}
              {...{ label, commands, send, isLit, isDisabled, tally }}
            />
          );
        })}
      </div>
    </Section>
  );
}
