import { invalid } from "../../errors";
import { needsPresent, type AskedValues } from "../../values/relative";
import { fieldsOf, type Value, type Values } from "../../values/value";
import { rawContent } from "../thirteen/wire";
import { SUB_INPUTS, TYPE } from "./codes";

/** Bounds a rectangle whose resolution is not known. */
const LARGEST_PICTURE = [4096, 4096];
const DOT_CLOCK = { above: 25_999_000, below: 164_999_000 };

/** Width, height and refresh rate; none where the text is no resolution. */
export const timingOf = (text: Value | undefined): number[] =>
  typeof text === "string" ? (/^(\d+)x(\d+)@(\d+)$/.exec(text)?.slice(1).map(Number) ?? []) : [];

export type Overlay = "pip" | "text";

export const opens = (values: AskedValues, overlay: Overlay): boolean =>
  values[overlay] === "pip" || values[overlay] === true || values[`${overlay}Input`] !== undefined;

export const closes = (values: AskedValues, overlay: Overlay): boolean =>
  values[overlay] === "off" || values[overlay] === false;

/** The input that `take` brings to the programme, where the message names one. */
export const takeTarget = (values: AskedValues): string | undefined =>
  values.take
    ? ((values.preview === "off" ? values.input : (values.preview ?? values.input)) as string | undefined)
    : undefined;

/** Whether `customResolution` is to be set; beside a fixed resolution it can only be state that is sent back. */
export const setsCustom = (values: AskedValues): boolean =>
  values.customResolution !== undefined && (values.resolution ?? "custom") === "custom";

function checkDotClock(timing: string): void {
  const [width = 0, height = 0, refresh = 0] = timingOf(timing);
  const clock = (width + 184) * (height + 45) * refresh;
  if (clock > DOT_CLOCK.above && clock < DOT_CLOCK.below) return;
  throw invalid(
    `customResolution: got ${timing}, which needs a dot clock of ${clock / 1e6} MHz. ` +
      `Allowed: (width + 184) × (height + 45) × Hz between ${DOT_CLOCK.above / 1e6} and ${DOT_CLOCK.below / 1e6} MHz.`,
  );
}

function checkModes(values: AskedValues): void {
  // Most messages hold one command, which cannot contradict itself.
  if (Object.keys(values).length === 1 && values.fade === undefined) return;
  for (const overlay of ["pip", "text"] as const) {
    if (opens(values, overlay) && closes(values, overlay)) {
      throw invalid(
        `${overlay}Input opens ${overlay}, but the message also turns ${overlay} off. Send only one of them.`,
      );
    }
  }
  const previews = values.preview !== undefined && values.preview !== "off" && !values.take;
  if ([opens(values, "pip"), opens(values, "text"), previews].filter(Boolean).length > 1) {
    throw invalid("PIP, text and preview share the unit's second channel. Send only one of them.");
  }
  const target = takeTarget(values);
  if (target !== undefined && !SUB_INPUTS.includes(target)) {
    throw invalid(
      `input: ${target} cannot be previewed; switch to it without take. Allowed with take: ${SUB_INPUTS.join(", ")}.`,
    );
  }
  if (values.fade !== undefined && !values.input && !values.take && !values.preview) {
    throw invalid("fade goes with input or take in the same message. To ramp the brightness, use transition.");
  }
}

/** What can be checked without the unit. */
export function checkTogether(values: AskedValues): void {
  checkModes(values);
  if (setsCustom(values)) checkDotClock(values.customResolution as string);
  if (needsPresent(values.saturation) && (values.input !== undefined || values.take)) {
    throw invalid(
      "saturation: each input has its own, so a step cannot go with a change of input. Send an absolute value.",
    );
  }
  const windows = fieldsOf(values.pipWindows as Value | undefined);
  if (values.pipWindows && !windows.main && !windows.sub)
    throw invalid("pipWindows: no window is given. Allowed: main, sub, or both.");
  if (values.raw) rawContent(TYPE, values.raw as number[]);
  checkWindows(values as Values, {});
}

function checkFits(key: string, rectangle: Value | undefined, size: readonly number[], what: string): void {
  if (!rectangle) return;
  const [maxWidth = 0, maxHeight = 0] = size;
  const { x, y, width, height } = fieldsOf(rectangle);
  if (Number(x) + Number(width) <= maxWidth && Number(y) + Number(height) <= maxHeight) return;
  throw invalid(
    `${key}: got ${JSON.stringify(rectangle)}, which does not fit the ${maxWidth}x${maxHeight} ${what}. ` +
      `Allowed: x + width up to ${maxWidth}, and y + height up to ${maxHeight}.`,
  );
}

/** Checks the output and PIP windows against the resolution that will be in force. A crop is of the input. */
export function checkWindows(values: Values, state: Values): void {
  checkFits("crop", values.crop, LARGEST_PICTURE, "limit");
  if (!values.outputWindow && !values.pipWindows) return;
  const resolution = setsCustom(values) ? "custom" : (values.resolution ?? state.resolution);
  const timing = timingOf(resolution === "custom" ? (values.customResolution ?? state.customResolution) : resolution);
  const [size, what] = timing.length > 0 ? [timing, "output"] : [LARGEST_PICTURE, "limit"];
  const { main, sub } = fieldsOf(values.pipWindows);
  checkFits("outputWindow", values.outputWindow, size, what);
  checkFits("pipWindows.main", main, size, what);
  checkFits("pipWindows.sub", sub, size, what);
}
