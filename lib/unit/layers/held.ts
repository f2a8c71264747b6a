// Which parts of a message stay off the wall while overrides stand.
import { blackKeys, blackoutIn } from "../../commands/blackout";
import { alsoSet, previewKeyOf, routingKeys } from "../../commands/look";
import type { Command, Model } from "../../devices/device";
import { commandsOf } from "../../devices/steps";
import { refused } from "../../errors";
import { quote } from "../../values/text";
import { only, type Values, without } from "../../values/value";
import { keysCoveredBy, type Override, topFirst } from "./override";

export interface Split {
  /** What changes only the normal look. */
  held: Values;
  heldBy: string | undefined;
  /** The commands that are no part of a look, and go to the unit as they are. */
  passing: Values;
}

/** Throws for a command that would show, and cannot be kept for later. */
export function splitMessage(model: Model, asked: Values, overrides: readonly Override[]): Split {
  const ordered = topFirst(overrides);
  const [top] = ordered;
  const coverOf = (keys: readonly string[]): Override | undefined =>
    ordered.find((each) => keysCoveredBy(model, each).some((key) => keys.includes(key)));
  const routingCover = coverOf(routingKeys(model));
  const { name: blackout } = blackoutIn(model);
  const take = commandsOf(model.commands, asked).find(({ swaps }) => swaps);
  const takeKeys = take?.swaps && routingCover ? [take.name, take.swaps.preview, take.swaps.fade] : [];
  const values = { ...without(asked, takeKeys), ...(takeKeys.length > 0 && only(alsoSet(model, asked), ["input"])) };
  const refuse = (name: string, { name: title }: Override): Error =>
    refused(`${name} would show while the override ${quote(title)} is on the wall. Send it when that has ended.`);
  if (take && routingCover && values.input === undefined) throw refuse(take.name, routingCover);

  function holderOf({ name, look, kind, swaps, guarded }: Command): Override | undefined {
    if (name === blackout)
      return ordered.find(
        (each) =>
          each.priority === "emergency" ||
          blackKeys(model).every((key) => [0, true].includes(each.values[key] as number)),
      );
    if (name === previewKeyOf(model)) return routingCover;
    if (look) return coverOf([name]);
    const wouldShow = kind === "action" ? !swaps : kind === "setting" && !guarded && top?.priority === "emergency";
    if (top && wouldShow) throw refuse(name, top);
    return undefined;
  }
  const commands = commandsOf(model.commands, values);
  const holders = commands.map(holderOf);
  const heldKeys = commands.filter((_, index) => holders[index]).map(({ name }) => name);
  const passingKeys = commands.filter(({ look }, index) => !look && !holders[index]).map(({ name }) => name);
  return {
    held: only(values, heldKeys),
    heldBy: ordered.find((each) => holders.includes(each))?.name,
    passing: only(values, passingKeys),
  };
}
