// Keeps what the unit showed before one check, and puts back what that has changed.
import { keysChangedBy, previewKeyOf, routingKeys, shows } from "../../commands/look";
import { findCommand } from "../../commands/parse";
import { Skip } from "../../devices/checks/unit-check";
import type { Model } from "../../devices/device";
import type { Loan } from "../../processor/loan";
import { only, type Values, without } from "../../values/value";
import { pause } from "./attempt";
import type { CheckingDriver } from "./checking-driver";

const TRIES = 2;
const BETWEEN_TRIES_MS = 400;

const isEmpty = (values: Values): boolean => Object.keys(values).length === 0;

export class BorrowedLook {
  before: Values = {};

  private changed = new Set<string>();
  /** The inputs on the wall and on preview, which change as one. */
  private readonly routing: string[];

  constructor(
    private readonly model: Model,
    private readonly loan: Loan,
    private readonly limit: number,
  ) {
    this.routing = [
      ...routingKeys(model),
      ...model.commands.flatMap(({ name, swaps }) => (swaps ? [name, swaps.preview] : [])),
    ];
  }

  get hasChanged(): boolean {
    return this.changed.size > 0;
  }

  remember(values: Values): void {
    const all = Object.entries({ ...this.before, ...values });
    this.before = Object.fromEntries(all.filter(([, value]) => value !== undefined));
    if (this.hasChanged && !this.loan.isRecalled) this.loan.aboutToChange(this.toPutBack);
  }

  /** The values, no brighter than the wall was and than its limit. */
  dimmed(values: Values): Values {
    if (values.brightness === undefined) return values;
    return { ...values, brightness: Math.min(Number(values.brightness), Number(this.before.brightness), this.limit) };
  }

  /** Throws where something could not be put back. Gives the function for when nothing has changed after all. */
  aboutToSend(values: Values): () => void {
    const { model, before, routing, changed } = this;
    const keys = Object.keys(values).flatMap((key) =>
      routing.includes(key) ? "input" : (findCommand(model, key)?.madeOf ?? key),
    );
    const missing = keys.filter((key) => !(key in before));
    if (missing.length > 0)
      throw new Skip(
        `The unit does not tell its ${missing.join(" and ")}, so that could not be put back. Send it one first.`,
      );
    this.changed = new Set([...changed, ...keys, ...(keys.includes("input") ? routing : [])]);
    this.loan.aboutToChange(this.toPutBack);
    return () => void (this.changed = changed);
  }

  /** Ends the loan. Says whether the unit has its look again; if not, the core goes on trying. */
  async giveBack(driver: CheckingDriver): Promise<boolean> {
    const { model, loan } = this;
    const all = this.toPutBack;
    const preview = only(all, [previewKeyOf(model) ?? ""]);
    const look = only(
      all,
      Object.keys(all).filter((key) => findCommand(model, key)?.look),
    );
    const unseen = without(all, [...Object.keys(look), ...Object.keys(preview)]);
    let isBack = await this.write(driver, unseen, () => true);
    // After a recall the look is the core's again, and may be black by now.
    for (const values of [without(look, this.readPresets), only(look, this.readPresets), preview])
      isBack = (await this.write(driver, values, () => !loan.isRecalled)) && isBack;
    loan.end(isBack ? all : undefined);
    return isBack;
  }

  private get presets(): string[] {
    return this.model.commands.filter(({ name, preset }) => preset && name in this.before).map(({ name }) => name);
  }

  /** A preset that reads as itself has all its values in force. Any write may end it, so it goes last. */
  private get readPresets(): string[] {
    return this.presets.filter((name) => findCommand(this.model, name)?.listedIn);
  }

  private get toPutBack(): Values {
    const { model, before, changed } = this;
    if (changed.size === 0) return {};
    const values = this.dimmed(only(before, [...changed]));
    const preset = only(before, this.presets);
    const brought = keysChangedBy(model, preset);
    if (this.readPresets.length > 0) return { ...values, ...preset };
    return brought.some((key) => changed.has(key)) ? { ...only(before, brought), ...values } : values;
  }

  /** A unit may still be busy with the last command, and one that is silent may have obeyed. */
  private async write(driver: CheckingDriver, values: Values, isStillOurs: () => boolean): Promise<boolean> {
    for (let tries = 0; tries < TRIES; tries++) {
      if (isEmpty(values) || !isStillOurs() || !(await driver.send("command", values))) return true;
      await pause(BETWEEN_TRIES_MS);
      if (!isStillOurs()) return true;
      const told = await driver.read(Object.keys(values));
      if (Object.keys(values).every((key) => key in told && shows(this.model, driver.values, key, values[key])))
        return true;
    }
    return false;
  }
}
