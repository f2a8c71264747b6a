import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Slider } from "../../lib/panel/api";
import { percentText } from "../../lib/values/percent";
import { follow, SLOP_PX } from "./gestures";
import { Key } from "./key";
import type { Send } from "./press";
import { say, word } from "./words";

/** How near the thumb a finger has to land. */
const REACH_PX = 40;
/** A stroke that is over sooner is a fling. */
const DELIBERATE_MS = 150;
const BETWEEN_NUDGES_MS = 100;
const DIM = 0.125;

/** A level with its number. The number is the unit's; only the thumb follows the finger. */
export function Fader({
  command,
  field,
  min,
  max,
  step,
  value,
  isShare,
  limit,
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
      const result = await send(label, { [command]: field ? { [field]: next } : isShare ? `${next}%` : next });
      next = result && flight.next;
    }
    flight.isBusy = false;
    setHeld(undefined);
  }

  const shown = held ?? value ?? (min + max) / 2;
  const shareOf = (level: number): number => Math.min(Math.max((level - min) / (max - min), 0), 1);
  const share = shareOf(shown);

  /** The thumb is pulled along its track. It never jumps to a touch, which may be the start of a scroll. */
  function grab(down: PointerEvent): void {
    const track = down.currentTarget as HTMLElement;
    const { left, width } = (track.lastElementChild as HTMLElement).getBoundingClientRect();
    const isMouse = down.pointerType === "mouse";
    const isOnThumb = Math.abs(down.clientX - left - share * width) <= REACH_PX;
    if (track.querySelector(":disabled") || down.button !== 0 || !(isMouse || isOnThumb)) return;
    let direction: "along" | "across" | undefined;
    let last = shown;
    const pull = (event: PointerEvent): void => {
      const [dx, dy] = [event.clientX - down.clientX, event.clientY - down.clientY];
      if (Math.hypot(dx, dy) > (isMouse ? 2 : SLOP_PX))
        direction ??= Math.abs(dx) > 2 * Math.abs(dy) ? "along" : "across";
      if (direction !== "along" || (!isMouse && event.timeStamp - down.timeStamp < DELIBERATE_MS)) return;
      const steps = Math.round((shown - min + (dx / width) * (max - min)) / step);
      const level = Math.min(Math.max(min + steps * step, min), max);
      if (level !== last) void move((last = level));
    };
    follow(down, pull, (event, isLifted) => isLifted && pull(event));
  }

  const isBrightness = command === "brightness";
  const text = value === undefined ? undefined : isBrightness ? percentText(value, max) : String(value);
  /** Finer at the dim end, where the eye sees every step. */
  function nudgeKey(sign: "+" | "-"): JSX.Element {
    const isDim = sign === "+" ? share < DIM : share <= DIM;
    return (
      <Key
        kind="nudge"
        label={say(sign === "+" ? "brighter" : "dimmer")}
        commands={{ [command]: `${sign}${isDim ? 1 : 4}%` }}
        isDisabled={value === undefined}
        repeatMs={BETWEEN_NUDGES_MS}
        send={send}
      >
        <b aria-hidden="true">{sign === "+" ? "+" : "−"}</b>
      </Key>
    );
  }

  return (
    <div class={value === undefined && held === undefined ? "fader unknown" : "fader"} aria-busy={held !== undefined}>
      <span class="name" aria-hidden="true">
        {limit === undefined ? label : say("limit", { limit: percentText(limit, max) })}
      </span>
      {isBrightness && nudgeKey("-")}
      <div class="track" onPointerDown={grab}>
        {/* For the keyboard and screen readers; no pointer reaches it. */}
        <input
          type="range"
          {...{ min, max, step }}
          value={shown}
          disabled={isDisabled}
          aria-label={label}
          aria-valuetext={text ?? say("notKnown")}
          onInput={({ currentTarget }) => void move(currentTarget.valueAsNumber)}
        />
        <div class="rail">
          {limit !== undefined && <s style={{ left: `${100 * shareOf(limit)}%` }} />}
          <i style={{ width: `${100 * share}%` }} />
        </div>
      </div>
      {isBrightness && nudgeKey("+")}
      <b class="number" aria-hidden="true">
        {text ?? "–"}
      </b>
    </div>
  );
}
