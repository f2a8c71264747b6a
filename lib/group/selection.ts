// The `processors` and `addresses` properties of a node that serves several units.
import { invalid } from "../errors";
import { checkResolved } from "../values/environment";
import { whole } from "../values/param";
import { parseNumber } from "../values/parse";
import { clean, isBlank, quote, unwrap } from "../values/text";

export interface Selection {
  id: string;
  /** Undefined for the config node's own. */
  addresses: number[] | undefined;
}

const ADDRESS = whole(1, 255);

/** "1-4" or "1, 3" as numbers. */
export function parseAddresses(property: unknown): number[] | undefined {
  checkResolved("addresses", property);
  if (isBlank(property)) return undefined;
  const text = Array.isArray(property) ? property.join() : typeof property === "number" ? String(property) : property;
  const parts =
    typeof text === "string"
      ? clean(text)
          .replace(/\s*[-–~]\s*/g, "-")
          .split(/[\s,;、]+/)
          .filter(Boolean)
      : [];
  const ranges = parts.map((part) => /^(\d+)(?:-(\d+))?$/.exec(part));
  const addresses = ranges.flatMap((range) => {
    const [first, last] = range
      ? [range[1], range[2] ?? range[1]].map((end) => parseNumber("addresses", ADDRESS, end))
      : [];
    return first !== undefined && last !== undefined && first <= last
      ? Array.from({ length: last - first + 1 }, (_, index) => first + index)
      : [NaN];
  });
  if (addresses.length === 0 || addresses.includes(NaN))
    throw invalid(
      `addresses: got ${quote(property)}. Allowed: numbers from 1 to 255 and ranges, such as "1-4" or "1, 3".`,
    );
  return [...new Set(addresses)];
}

/** Numbers as text such as "1-4", as short as it can be. */
export function addressesText(addresses: readonly number[]): string {
  const sorted = addresses.toSorted((a, b) => a - b);
  const starts = sorted.filter((address) => !sorted.includes(address - 1));
  const ends = sorted.filter((address) => !sorted.includes(address + 1));
  return starts.map((start, index) => (start === ends[index] ? start : `${start}-${ends[index]}`)).join(", ");
}

function listIn(name: string, property: unknown): unknown[] {
  checkResolved(name, property);
  const value = isBlank(property) ? [] : unwrap(property);
  return Array.isArray(value) ? (value as unknown[]) : [value];
}

export function parseSelection({ processors, addresses }: Record<string, unknown>): Selection[] {
  const lists = listIn("addresses", addresses);
  return listIn("processors", processors).map((id, index) => {
    checkResolved("processors", id);
    if (typeof id !== "string") throw invalid(`processors: got ${quote(id)}. Allowed: a list of config node ids.`);
    return { id, addresses: parseAddresses(lists[index]) };
  });
}
