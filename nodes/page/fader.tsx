import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Slider } from "../../lib/panel/api";
import type { Send } from "./press";
import { say, word } from "./words";

/** A level with its number. The number is the unit's; only the thumb follows the finger. */
export function Fader({
  command,
  field,
  min,
  max,
  step,
  value,
  isDisabled,
  send,
}: Slider & { send: Send }): JSX.Element {
  const [held, setHeld] = useState<number>();
  const flight = useRef<{ isBusy: boolean; next?: number }>({ isBusy: false }).current;
  const label = word("command", command) + (field ? ` · ${word("field", field)}` : "");

  /** One value is on its way at a time, and the newest follows it. After a failure nothing follows. */
  async function move(level: number): Promise<void> {
    setHeld(level);
    flight.next = level;
    if (flight.isBusy) return;
    flight.isBusy = true;
    for (let next: number | undefined = level; next !== undefined;) {
      flight.next = undefined;
      const result = await send(label, { [command]: field ? { [field]: next } : next });
      next = result && flight.next;
    }
    flight.isBusy = false;
    setHeld(undefined);
  }

  return (
    <label class="fader" aria-busy={held !== undefined}>
      <span>{label}</span>
      <input
        type="range"
        {...{ min, max, step }}
        class={value === undefined && held === undefined ? "unknown" : ""}
        value={held ?? value ?? (min + max) / 2}
        disabled={isDisabled}
        aria-label={label}
        aria-valuetext={value === undefined ? say("notKnown") : undefined}
        onInput={({ currentTarget }) => void move(currentTarget.valueAsNumber)}
      />
      <b aria-hidden="true">{value ?? "–"}</b>
    </label>
  );
}
