// What to show is worked out, and never saved and put back: each layer lies over the normal look, which stays whole.
import { blackValues } from "../../commands/blackout";
import { merged } from "../../commands/look";
import type { Model } from "../../devices/device";
import { stepsOf } from "../../devices/steps";
import { type Values, without } from "../../values/value";
import type { Override } from "./override";

/** What may cover the normal look. */
export interface Cover {
  isBlack: boolean;
  /** Oldest first. */
  overrides?: readonly Override[];
  /** The highest brightness. */
  limit?: number;
}

/** A preset underneath would undo these values, so it is left out. */
function covered(model: Model, look: Values, values: Values): Values {
  const undoing = stepsOf(model.commands, look).filter(
    ({ command, value }) => command.preset && command.overrides?.(value).some((key) => key in values),
  );
  return merged(
    model,
    without(
      look,
      undoing.map(({ command }) => command.name),
    ),
    values,
  );
}

/** The values to write for a look. From the bottom up: the look, notices, the limit, the blackout, emergencies. */
export function toShow(model: Model, look: Values, { isBlack, overrides = [], limit }: Cover): Values {
  const under = (base: Values, layers: readonly Override[]): Values =>
    layers.reduce((shown, { values }) => covered(model, shown, values), base);
  const emergencies = overrides.filter(({ priority }) => priority === "emergency");
  if (emergencies[0]) return under(emergencies[0].rest ?? {}, emergencies);

  const noticed = under(look, overrides);
  const isTooBright = limit !== undefined && Number(noticed.brightness) > limit;
  const limited = isTooBright ? covered(model, noticed, { brightness: limit }) : noticed;
  return isBlack ? { ...limited, ...blackValues(model) } : limited;
}
