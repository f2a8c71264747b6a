import { LedError, NotSentError } from "../errors";
import type { Result } from "../jobs/work";
import { listed } from "../values/text";
import { fieldsOf, only, type Value, type Values } from "../values/value";
import { type DisabledMember, inListedOrder, type NamedUnit, titleOf } from "./member";

export interface GroupResult {
  status: Result["status"];
  scene?: string;
  units: Values[];
}

const STATUS_ORDER = ["superseded", "sent", "confirmed"] as const;

function outcomeOf(ending: Result | LedError): Values {
  if (!(ending instanceof LedError))
    return only(ending as object as Values, ["status", "set", "held", "heldBy", "data", "changed", "unknown"]);
  return {
    status: "failed",
    code: ending.code,
    message: ending.message,
    set: fieldsOf(fieldsOf(ending.cause as Value).set),
  };
}

/** Throws if any unit has failed, with an error that names each one that is at fault. */
export function resultOf(
  { members, disabled }: { members: readonly NamedUnit[]; disabled: readonly DisabledMember[] },
  endings: readonly (Result | LedError)[],
): GroupResult {
  const isDisabled = new LedError("OFFLINE", "Not sent: its config node is disabled.");
  const running = members.map(({ processor, name, unit }, index): Values => ({
    processor,
    name,
    address: unit.address,
    ...outcomeOf(endings[index] as Result | LedError),
    state: unit.snapshot(),
  }));
  const units = inListedOrder(running, disabled, ({ processor, name, address }) => ({
    processor,
    name,
    address,
    ...outcomeOf(isDisabled),
    disabled: true,
    state: { online: false },
  }));
  const failures = [
    ...members.flatMap((member, index) => {
      const error = endings[index];
      return error instanceof LedError ? { title: titleOf(member), error } : [];
    }),
    ...disabled.map(({ name }) => ({ title: name, error: isDisabled })),
  ];
  const atFault = failures.filter(({ error }) => !(error instanceof NotSentError));
  const [first, ...others] = atFault.length > 0 ? atFault : failures.slice(0, 1);
  if (!first)
    return {
      status: STATUS_ORDER.find((status) => units.some((unit) => unit.status === status)) ?? "confirmed",
      units,
    };
  const count = failures.length < units.length ? `${failures.length} of ${units.length} units failed. ` : "";
  const more = others.length > 0 ? ` Failed too: ${listed(others.map(({ title }) => `(${title})`))}.` : "";
  throw new LedError(first.error.code, `${count}${first.title}: ${first.error.message}${more}`, { units });
}
