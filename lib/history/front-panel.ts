// Tells the changes that nobody sent from those that our own messages brought.
import { blackKeys, blackoutIn, darknessOf } from "../commands/blackout";
import { lookKeys, routingKeys } from "../commands/look";
import type { Model } from "../devices/device";
import { LIMIT } from "../devices/limit";
import { commandsOf } from "../devices/steps";
import type { Work } from "../jobs/work";
import type { Unit } from "../processor/unit";
import { same, type Values } from "../values/value";

/** The keys of the look that may read differently after a message, whether it names them or not. */
export function keysTouchedBy(model: Model, { kind, values }: Work): readonly string[] {
  const asked = commandsOf(model.commands, values);
  const mayChangeAnything = asked.some(
    (each) => each.kind === "action" || each.preset || each.guarded || each.installation,
  );
  if (kind === "override" || mayChangeAnything) return lookKeys(model);
  const isOnlyLevels = asked.every((each) => each.merges ?? each.kind === "option");
  const switches = !isOnlyLevels && routingKeys(model).some((key) => key in values);
  const mayChangeLevels = blackoutIn(model).name in values || LIMIT in values;
  return model.commands.flatMap(({ name, preset, merges, perInput }) => {
    const isSideEffect = merges ? switches && perInput : !isOnlyLevels;
    const isLevelOfBlack = mayChangeLevels && (name === "brightness" || blackKeys(model).includes(name));
    return name in values || preset || isSideEffect || isLevelOfBlack ? name : [];
  });
}

export class FrontPanelWatch {
  /** The look as it was last read, without what has been touched since. */
  private seen: Values = {};
  /** For each key that we have touched, from when on a reading of it is free of that. */
  private readonly trustedFrom = new Map<string, number>();

  constructor(private readonly unit: Unit) {}

  get awaitsReading(): boolean {
    return this.trustedFrom.size > 0;
  }

  /** These keys have been, or may have been, changed by us. Those in `confirmed` need no new reading. */
  noteTouched(keys: readonly string[], at: number, confirmed: Values = {}): void {
    for (const key of keys) {
      delete this.seen[key];
      if (key in confirmed) this.trustedFrom.delete(key);
      else if (this.unit.readingOf(key, -Infinity) !== undefined) this.trustedFrom.set(key, at);
    }
  }

  /** What has changed since the last call, apart from the keys that messages are still working on. */
  takeChanges(isBusy: (key: string) => boolean): Values {
    const { unit, trustedFrom } = this;
    const { model } = unit;
    const before = unit.isOnline && !unit.isOwedAnything ? this.seen : {};
    const changes: Values = {};
    this.seen = {};
    for (const key of lookKeys(model)) {
      if (isBusy(key)) continue;
      const value = unit.readingOf(key, trustedFrom.get(key) ?? -Infinity);
      if (value !== undefined || unit.values[key] === undefined) trustedFrom.delete(key);
      if (value !== undefined && before[key] !== undefined && !same(value, before[key])) changes[key] = value;
      this.seen[key] = value ?? before[key];
    }
    const [wasDark, isDark] = [darknessOf(model, before), darknessOf(model, this.seen)];
    if (wasDark === !isDark && isDark !== undefined) changes[blackoutIn(model).name] = isDark;
    return changes;
  }
}
