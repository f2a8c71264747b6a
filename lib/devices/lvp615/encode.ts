import { localTime } from "../../values/formats";
import { fieldsOf, type Value } from "../../values/value";
import { numberByte } from "./assumptions";
import { timingOf } from "./checks";
import { FADES } from "./codes";

const word = (value: Value | undefined): number[] => [Number(value) >> 8, Number(value) & 0xff];

export const fadeCode = (fade: Value | undefined): number => FADES.indexOf(Number(fade ?? 0));

/** On the wire the width comes before y. */
export function rectangleBytes(rectangle: Value | undefined): number[] {
  const { x, y, width, height } = fieldsOf(rectangle);
  return [x, width, y, height].flatMap(word);
}

export function timingBytes(timing: Value): number[] {
  const [width, height, refresh = 0] = timingOf(timing);
  return [...word(width), ...word(height), refresh];
}

/** Two digits to a byte, the first in the high nibble. */
export const passwordBytes = (password: string): number[] =>
  (password.match(/../g) ?? []).map((pair) => parseInt(pair, 16));

/** "now" is read when the command is sent, not when it is queued. */
export const clockText = (clock: Value): string => (clock === "now" ? localTime(new Date()) : (clock as string));

export function clockFrames(clock: Value, password: readonly number[]): number[][] {
  const [year = 0, ...rest] = (clock as string).split(/\D/).map(Number);
  const bytes = [year - 2000, ...rest].map(numberByte);
  const date = [0x2e, ...password, ...bytes.slice(0, 3)];
  return bytes.length > 3 ? [date, [0x2f, ...password, ...bytes.slice(3)]] : [date];
}
