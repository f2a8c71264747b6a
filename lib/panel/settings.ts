import { invalid } from "../errors";
import { checkResolved } from "../values/environment";
import { isBlank, quote } from "../values/text";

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
