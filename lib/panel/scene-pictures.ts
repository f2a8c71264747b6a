// What a desk shows of scenes beside their names.
import { darknessOf } from "../commands/blackout";
import { withoutShares } from "../commands/levels";
import { alsoSet, shows } from "../commands/look";
import { pictureOf } from "../commands/picture-of";
import type { Picture } from "../devices/picture";
import { stepsOf } from "../devices/steps";
import type { Unit } from "../processor/unit";
import { needsPresent, plainOf } from "../values/relative";
import { only, type Values } from "../values/value";

/** What has to be known of a unit to draw its scenes to scale. */
export const geometryOf = ({ model, values }: Unit): Values => only(values, model.pipPlace?.window?.stateKeys ?? []);

export function thumbnailOf(unit: Unit, look: Values): Picture {
  const { model } = unit;
  const levels = needsPresent(look.brightness)
    ? { brightness: undefined }
    : withoutShares(model, plainOf(only(look, ["brightness"])) as Values, unit.values, "all");
  const picture = pictureOf(model, {
    ...geometryOf(unit),
    ...only(alsoSet(model, look), ["input"]),
    ...look,
    ...levels,
  });
  return { ...picture, isBlack: picture.isBlack || darknessOf(model, look) === true };
}

export const isShowing = ({ model, values, isOnline, isOneWay }: Unit, look: Values): boolean =>
  isOnline &&
  !isOneWay &&
  stepsOf(model.commands, look).every(
    ({ command, value }) => command.kind !== "setting" || shows(model, values, command.name, value),
  );

/** Behind a held blackout, the look that waits is what is saved. */
export const savesBlack = ({ model, values }: Unit): boolean =>
  values.brightness === 0 || (values.blackout === true && !model.holdsBlackout);
