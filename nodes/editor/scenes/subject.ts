import { inputLabel } from "../../../lib/commands/labels";
import type { Model } from "../../../lib/devices/device";
import type { Values } from "../../../lib/values/value";
import { call } from "../shared/api";
import { draftOf } from "../shared/draft";
import { modelOf } from "../shared/form";
import { t } from "../shared/text";

/** A unit as a form names it. */
export interface ChosenUnit {
  processor: string;
  address: unknown;
}

/** Asks the runtime to do something with a unit, deployed or not. */
export function askUnit<T>({ processor, address }: ChosenUnit, route: string, body?: object): Promise<T> {
  const config = RED.nodes.node(processor);
  if (!config) return Promise.reject(new Error(t("error.noProcessor")));
  return call("POST", route, { ...body, ...draftOf(config.id, (name) => config[name]), address });
}

/** Only a deployed processor can tell, and without one a full HD wall is drawn. */
export const geometryOf = ({ processor, address }: ChosenUnit): Promise<Values> =>
  call<Values>("GET", `processors/${encodeURIComponent(processor)}/geometry?${$.param({ address })}`).catch(() => ({}));

/** One unit's look, as far as a whole group can take it: an input that only its label has in common goes by that. */
export function inCommonWords(common: Model, { processor }: ChosenUnit, look: Values): Values {
  const own = modelOf(processor) ?? common;
  const entries = common.commands.flatMap(({ name, param }) => {
    const value = look[name];
    const isOwnName = param.type === "choice" && typeof value === "string" && !param.choices.includes(value);
    return value === undefined ? [] : [[name, isOwnName ? inputLabel(own, value) : value]];
  });
  return Object.fromEntries(entries) as Values;
}

/** Whose scenes a form edits. */
export interface Subject {
  /** The first one is drawn and captured from. */
  units(): ChosenUnit[];
  /** What the rows offer. */
  model(): Model | undefined;
  /** Throws for a scene that the units cannot take, as far as that is known before a deploy. */
  check(scene: { name: string; set: unknown }): void;
  /** Whether a row's value can be checked against `model`. */
  isCheckable(): boolean;
}

export const firstModelOf = (subject: Pick<Subject, "units">): Model | undefined =>
  modelOf(subject.units()[0]?.processor);
