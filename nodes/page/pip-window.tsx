import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Box } from "../../lib/devices/picture";
import { type PipWindow, RECTANGLE } from "../../lib/panel/api";
import { distance, follow, SLOP_PX } from "./gestures";
import type { Send } from "./press";
import { say } from "./words";

/** A finger has to rest this long before the window follows it, so that a scroll does not take it along. */
const HOLD_MS = 250;
/** In percent of the output. */
const SMALLEST = 8;
const ARROWS: Readonly<Record<string, [number, number] | undefined>> = {
  ArrowLeft: [-2, 0],
  ArrowRight: [2, 0],
  ArrowUp: [0, -2],
  ArrowDown: [0, 2],
};

const within = (value: number, min: number, max: number): number => Math.min(Math.max(value, min), max);

/** Sizing keeps the shape. */
function changed([left, top, width, height]: Box, dx: number, dy: number, isSizing: boolean): Box {
  if (!isSizing) return [within(left + dx, 0, 100 - width), within(top + dy, 0, 100 - height), width, height];
  const wider = within(
    width + (Math.abs(dx) > Math.abs(dy) ? dx : dy),
    SMALLEST,
    Math.min(100 - left, ((100 - top) * width) / height),
  );
  return [left, top, wider, (wider * height) / width];
}

/** Lies over the picture's PIP. Nothing is sent until it is let go. */
export function PipHandle({ box, pipWindow, send }: { box: Box; pipWindow: PipWindow; send: Send }): JSX.Element {
  const [held, setHeld] = useState<Box>();
  const [left, top, width, height] = (held ?? box).map((side) => `${side}%`);

  function place(to: Box): void {
    const [x = 0, y = 0, w = 0, h = 0] = to.map((side, index) =>
      Math.round((side * (pipWindow.size[index % 2] ?? 0)) / 100),
    );
    const [right = 0, bottom = 0] = pipWindow.size;
    const rectangle = JSON.stringify({ x: Math.min(x, right - w), y: Math.min(y, bottom - h), width: w, height: h });
    const commands = JSON.parse(JSON.stringify(pipWindow.send).replace(JSON.stringify(RECTANGLE), rectangle)) as object;
    setHeld(to);
    void send(say("pipWindow"), commands).then(() => setHeld((present) => (present === to ? undefined : present)));
  }

  function grab(down: PointerEvent): void {
    if (down.button !== 0) return;
    const wall = ((down.currentTarget as HTMLElement).parentElement as HTMLElement).getBoundingClientRect();
    const isSizing = down.target !== down.currentTarget;
    const holdMs = down.pointerType === "mouse" ? 0 : HOLD_MS;
    let isDeliberate: boolean | undefined;
    let to: Box | undefined;
    const timer = setTimeout(() => isDeliberate ?? setHeld(box), holdMs);
    const pull = (event: PointerEvent): void => {
      if (distance(down, event) > (holdMs ? SLOP_PX : 2)) isDeliberate ??= event.timeStamp - down.timeStamp >= holdMs;
      const [dx, dy] = [(event.clientX - down.clientX) / wall.width, (event.clientY - down.clientY) / wall.height];
      if (isDeliberate) setHeld((to = changed(box, 100 * dx, 100 * dy, isSizing)));
    };
    follow(down, pull, (_event, isLifted) => {
      clearTimeout(timer);
      if (to && isLifted) place(to);
      else setHeld(undefined);
    });
  }

  function nudge(event: KeyboardEvent): void {
    const arrow = ARROWS[event.key];
    if (arrow && event.type === "keydown") setHeld(changed(held ?? box, ...arrow, event.shiftKey));
    else if (arrow && held) place(held);
  }

  return (
    <div
      class={held ? "pip-handle held" : "pip-handle"}
      style={{ left, top, width, height }}
      role="application"
      tabIndex={0}
      aria-label={`${say("pipWindow")}. ${say("pipKeys")}`}
      onPointerDown={grab}
      onContextMenu={(event) => event.preventDefault()}
      onKeyDown={nudge}
      onKeyUp={nudge}
    >
      <i />
    </div>
  );
}
