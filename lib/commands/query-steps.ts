// In a URL's query and in a form, "+" stands for a space, so the step "+10" arrives as " 10".
import { isRecord } from "../values/value";

const DEEPEST = 4;

function textsIn(value: unknown, depth = 0): string[] {
  if (typeof value === "string") return [value];
  const isNested = depth < DEEPEST && (isRecord(value) || Array.isArray(value));
  return isNested ? Object.values(value).flatMap((inner) => textsIn(inner, depth + 1)) : [];
}

function urlEncodedTexts({ query, body, headers }: Record<string, unknown>): string[] {
  const isForm = isRecord(headers) && /x-www-form-urlencoded/i.test(String(headers["content-type"]));
  return textsIn([query, isForm && body]);
}

/** The commands, with the plus sign back on each number that lost it in this HTTP request. */
export function withPlusSigns(commands: Record<string, unknown>, req: unknown): Record<string, unknown> {
  const texts = typeof req === "object" && req !== null ? urlEncodedTexts(req as Record<string, unknown>) : [];
  if (texts.length === 0) return commands;
  const inText = (text: string): string =>
    text.replace(/(^|") ([\d.][\d.,]*%?)(?="|$)/g, (whole: string, start: string, amount: string) =>
      texts.some((sent) => sent === ` ${amount}` || sent.includes(`" ${amount}"`)) ? `${start}+${amount}` : whole,
    );
  const mended = (value: unknown, depth: number): unknown => {
    if (typeof value === "string") return inText(value);
    if (!isRecord(value) || depth >= DEEPEST) return value;
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, mended(inner, depth + 1)]));
  };
  return mended(commands, 0) as Record<string, unknown>;
}
