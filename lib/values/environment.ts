import { invalid } from "../errors";
import { SWITCH } from "./param";
import { parseValue } from "./parse";
import { isBlank, quote } from "./text";

/** Node-RED leaves a reference to a variable that is not set as it is. */
export const isEnvReference = (value: unknown): boolean =>
  typeof value === "string" && /^\$(\{[^}]+\}|\([^)]+\))$/.test(value.trim());

export function checkResolved(name: string, value: unknown): void {
  if (isEnvReference(value)) throw invalid(`${name}: the environment variable in ${quote(value)} is not set.`);
}

export const hasEnvReference = (value: unknown): boolean =>
  isEnvReference(value) || (typeof value === "object" && value !== null && Object.values(value).some(hasEnvReference));

/** A node's switch property, which is off while blank. */
export function parseSwitch(name: string, value: unknown): boolean {
  checkResolved(name, value);
  return !isBlank(value) && parseValue(name, SWITCH, value) === true;
}
