import type { JSX } from "preact";
import { Section } from "./key";
import { say } from "./words";

/** A key presses the button that has it as `aria-keyshortcuts`, unless the focus has a use of its own for it. */
export function listenForShortcuts(): void {
  addEventListener("keydown", (event) => {
    const name = event.key === " " ? "Space" : event.key.toUpperCase();
    const focus = document.activeElement;
    const isTaken = focus?.matches(`input:not([type=range]), select${name === "Space" ? ", button, summary" : ""}`);
    if (isTaken || event.ctrlKey || event.metaKey || event.altKey || document.querySelector(".dialog")) return;
    const button = Array.from(document.querySelectorAll("button")).find(
      (each) => each.getAttribute("aria-keyshortcuts") === name,
    );
    if (!button) return;
    event.preventDefault();
    if (!event.repeat) button.click();
  });
}

export function Shortcuts({ keys }: { keys: [key: string, meaning: string][] }): JSX.Element {
  return (
    <Section title={say("shortcuts")} name="shortcuts">
      <dl>
        {keys.map(([key, meaning]) => (
          <div key={key}>
            <dt>{key}</dt>
            <dd>{meaning}</dd>
          </div>
        ))}
      </dl>
    </Section>
  );
}
