// Lets only deliberate taps through to the controls, whichever they are.

/** From the end of one tap to the start of the next. */
const DOUBLE_TAP_MS = 500;
const IGNORED_MS = 400;
const SAME_PLACE_PX = 44;
/** A finger that travels further is scrolling. */
export const SLOP_PX = 10;

interface Touch {
  control: Element | null;
  x: number;
  y: number;
  at: number;
}

const controlOf = (target: EventTarget | null): Element | null =>
  target instanceof Element ? target.closest("button, a, summary") : null;
const touchOf = (event: MouseEvent): Touch => ({
  control: controlOf(event.target),
  x: event.clientX,
  y: event.clientY,
  at: event.timeStamp,
});
export const distance = (from: MouseEvent, to: MouseEvent): number =>
  Math.hypot(to.clientX - from.clientX, to.clientY - from.clientY);

/** It is on the same control, or on one that the first tap has put in that place. */
function isSecondTap(first: Touch | undefined, second: Touch): boolean {
  if (!first || second.at - first.at > DOUBLE_TAP_MS) return false;
  if (first.control === second.control) return true;
  const isNear = Math.hypot(second.x - first.x, second.y - first.y) < SAME_PLACE_PX;
  return isNear && controlOf(document.elementFromPoint(first.x, first.y)) !== first.control;
}

/** Makes a control show for a moment that a tap on it was not taken. */
function showIgnored(control: Element): void {
  control.setAttribute("data-ignored", "");
  setTimeout(() => control.removeAttribute("data-ignored"), IGNORED_MS);
}

/**
 * A burst of taps acts once. A control with `data-repeat-ms` is meant to be tapped again, and ignores only what follows
 * an accepted tap within that time.
 */
export function guardTaps(): void {
  /** The latest tap of the burst that an accepted tap has begun. */
  let burst: Touch | undefined;
  let accepted: Touch | undefined;
  let down: { event: PointerEvent; isRepeat: boolean; hasSlid: boolean } | undefined;
  const on = <K extends keyof DocumentEventMap>(type: K, listener: (event: DocumentEventMap[K]) => void): void =>
    document.addEventListener(type, listener, true);

  function isRepeat(touch: Touch): boolean {
    const repeatMs = touch.control?.getAttribute("data-repeat-ms");
    if (!repeatMs || touch.control !== accepted?.control) return isSecondTap(burst, touch);
    return touch.at - accepted.at < Number(repeatMs);
  }

  on("pointerdown", (event) => (down = { event, isRepeat: isRepeat(touchOf(event)), hasSlid: false }));
  on("pointermove", (event) => {
    if (down && event.pointerType !== "mouse" && distance(down.event, event) > SLOP_PX) down.hasSlid = true;
  });
  on("pointercancel", () => (down = undefined));
  on("input", () => (burst = undefined));
  on("keydown", (event) => {
    down = undefined;
    if (event.repeat && event.key === "Enter") event.preventDefault();
  });
  on("click", (event) => {
    const [began, tap] = [down, touchOf(event)];
    // A keyboard's or a screen reader's click has no finger behind it.
    if (!began || event.detail === 0) return;
    down = undefined;
    // Otherwise Space would press this control again, instead of GO.
    if (tap.control instanceof HTMLElement) tap.control.blur();
    // A browser lends a near miss to the nearest control, so a touch may begin on none.
    const hasStrayed = began.hasSlid || (controlOf(began.event.target) ?? tap.control) !== tap.control;
    if (!tap.control) return;
    if (began.isRepeat || !hasStrayed) burst = tap;
    if (!began.isRepeat && !hasStrayed) return void (accepted = { ...tap, at: began.event.timeStamp });
    showIgnored(tap.control);
    event.preventDefault();
    event.stopPropagation();
  });
}

/** Follows one pointer to its end. `onEnd` is told whether it was lifted, rather than taken over by the browser. */
export function follow(
  down: PointerEvent,
  onMove: (event: PointerEvent) => void,
  onEnd: (event: PointerEvent, isLifted: boolean) => void,
): void {
  const types = ["pointermove", "pointerup", "pointercancel"] as const;
  const listener = (event: PointerEvent): void => {
    if (event.pointerId !== down.pointerId) return;
    if (event.type === "pointermove") return onMove(event);
    for (const type of types) removeEventListener(type, listener);
    onEnd(event, event.type === "pointerup");
  };
  for (const type of types) addEventListener(type, listener);
}
