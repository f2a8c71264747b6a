/** By address, the key of the cue that was last recalled. */
export interface CuePositions extends Map<number, string> {
  /** The keys of the whole list as it was then. */
  listThen?: readonly string[];
}

/**
 * Where a position stands in a list that has been edited since. A renamed cue keeps its place, and one that is deleted
 * leaves it to the cue before. Undefined is before the first.
 */
export function placeAfterEdit(
  key: string | undefined,
  then: readonly string[],
  now: readonly string[],
): string | undefined {
  if (key === undefined || now.includes(key) || !then.includes(key)) return key;
  const index = then.indexOf(key);
  const [wasThere, isThere] = [new Set(then), new Set(now)];
  const anchor = then.findLastIndex((each, at) => at < index && isThere.has(each));
  const start = now.indexOf(then[anchor] ?? "") + 1;
  const following = now.slice(start).findIndex((each) => wasThere.has(each));
  const newCues = following < 0 ? now.length - start : following;
  return now[start - 1 + Math.min(index - anchor, newCues)];
}
