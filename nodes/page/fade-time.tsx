import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Choice } from "../../lib/values/param";
import { say } from "./words";

/** For a framed or private page, which may have no storage. */
const chosen = new Map<string, string>();

function stored(name: string, value?: string): string | null | undefined {
  if (value !== undefined) chosen.set(name, value);
  try {
    if (value !== undefined) localStorage.setItem(name, value);
    return localStorage.getItem(name);
  } catch {
    return chosen.get(name);
  }
}

/** The chosen seconds, which this browser keeps, and their menu. */
export function useFadeTime(
  command: string,
  label: string,
  fades: readonly Choice[],
): [Choice | undefined, JSX.Element] {
  const name = `led-panel-fade-${command}`;
  const [text, setText] = useState(() => stored(name));
  const fade = fades.find((each) => String(each) === text) ?? fades[0];
  const isByPointer = useRef(false);
  function choose({ currentTarget }: { currentTarget: HTMLSelectElement }): void {
    setText(stored(name, currentTarget.value));
    // Otherwise Space would open the menu again, instead of being GO.
    if (isByPointer.current) currentTarget.blur();
  }
  const menu = (
    <div class="fade">
      <small aria-hidden="true">{say("fade")} ▾</small>
      <select
        aria-label={label}
        value={String(fade)}
        disabled={fades.length < 2}
        onChange={choose}
        onPointerDown={() => (isByPointer.current = true)}
        onKeyDown={() => (isByPointer.current = false)}
      >
        {fades.map((seconds) => (
          <option key={seconds} value={String(seconds)}>
            {say("seconds", { seconds })}
          </option>
        ))}
      </select>
    </div>
  );
  return [fade, menu];
}
