import { invalid } from "../errors";
import { checkResolved } from "../values/environment";
import { isBlank, quote, unwrap } from "../values/text";

export const DEFAULT_PATH = "led";

/** Without slashes at its ends. */
export function parsePath(property: unknown): string {
  checkResolved("path", property);
  const path = isBlank(property)
    ? DEFAULT_PATH
    : typeof property === "string"
      ? property.trim().replace(/^\/+|\/+$/g, "")
      : "";
  const isFine = path.split("/").every((segment) => /^[\w~-][\w.~-]*$/.test(segment) && segment !== "api");
  if (isFine) return path;
  throw invalid(
    `path: got ${quote(property)}. Allowed: letters, digits, - and _, with / between parts, such as led or walls/foyer; no part may be "api".`,
  );
}

/** A list, or origins with commas between them. */
export function parseFrameOrigins(property: unknown): string[] {
  checkResolved("frameOrigins", property);
  const given = isBlank(property) ? [] : unwrap(property);
  const origins: unknown[] = typeof given === "string" ? given.split(/[\s,]+/).filter(Boolean) : [given].flat();
  return origins.map((origin) => {
    if (typeof origin === "string" && /^https?:\/\/[a-z\d][a-z\d.-]*(:\d{1,5})?\/?$/i.test(origin))
      return origin.toLowerCase().replace(/\/$/, "");
    throw invalid(
      `frameOrigins: got ${quote(origin)}. Allowed: origins with no path, such as http://homeassistant.local:8123.`,
    );
  });
}
