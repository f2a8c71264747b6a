import { isBlank, readFields } from "../values/text";
import { isRecord } from "../values/value";

export type Fields = Record<string, unknown>;

/** The short payload of a single-purpose node. */
export interface Shorthand {
  family: string;
  /** The form's properties. One that is set wins over the message. */
  properties: readonly string[];
  /** Whether the form says all that is needed, so that the payload is only a trigger. */
  isFixed(form: Fields): boolean;
  translate(form: Fields, payload: unknown): Fields;
}

export const withoutBlanks = (fields: Fields): Fields =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => !isBlank(value)));

/** A plain payload is the first field. */
export function payloadFields(payload: unknown, names: readonly [string, ...string[]]): Fields {
  return isRecord(payload) ? readFields("payload", payload, names) : { [names[0]]: payload };
}
