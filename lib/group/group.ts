import { findCommand, parseCommands } from "../commands/parse";
import type { Model } from "../devices/device";
import { asLedError, LedError, notSent, NotSentError } from "../errors";
import type { Sender } from "../jobs/sender";
import type { Result, Work } from "../jobs/work";
import { submitTogether } from "../processor/processor";
import type { Unit } from "../processor/unit";
import { recallIn } from "../scenes/request";
import { sceneKey } from "../scenes/scene-key";
import { scenesOf } from "../scenes/unit-scenes";
import { fold } from "../values/text";
import { fieldsOf, type Value, type Values, without } from "../values/value";

/** A unit, with the names by which a flow and an operator know it. */
export interface NamedUnit {
  /** Its config node's id. */
  processor: string;
  name: string;
  unit: Unit;
}

export interface GroupResult {
  status: Result["status"];
  scene?: string;
  units: Values[];
}

interface Share {
  unit: Unit;
  work: Work;
}

const STATUS_ORDER = ["superseded", "sent", "confirmed"] as const;

export const titleOf = ({ name, unit }: NamedUnit): string =>
  unit.model.chains ? `${name}, address ${unit.address}` : name;

/** Several units that take one message as one wall. */
export class Group {
  constructor(
    readonly members: readonly NamedUnit[],
    private readonly broadcast: boolean,
  ) {}

  /** The scenes that every unit has. */
  get sceneNames(): string[] {
    const [first = [], ...rest] = this.members.map(({ unit }) => scenesOf(unit).names);
    const others = rest.map((names) => new Set(names.map(sceneKey)));
    return first.filter((name) => others.every((keys) => keys.has(sceneKey(name))));
  }

  /** `object` holds commands, or names a scene. Nothing is written unless every unit can take it. */
  async send(object: Record<string, unknown>, sender: Sender): Promise<GroupResult> {
    const recall = recallIn(object);
    // Commands wait too, so that they keep their place among the scenes.
    await Promise.all(this.members.map(({ unit }) => scenesOf(unit).ready(recall?.name)));
    const shares = this.sharesOf(recall ? (unit) => sceneWork(unit, recall) : (unit) => this.commandWork(unit, object));
    if (recall) for (const { unit } of shares) moveTo(unit, recall.name);
    const endings = await Promise.allSettled(submitTogether(shares, sender, this.broadcast));
    const result = this.resultOf(
      endings.map((ending) => (ending.status === "fulfilled" ? ending.value : asLedError(ending.reason))),
    );
    const work = shares[0]?.work;
    return work?.kind === "scene" ? { ...result, scene: work.name } : result;
  }

  private sharesOf(workFor: (unit: Unit) => Work): Share[] {
    const checked = this.members.map(({ unit }) => {
      try {
        return { unit, work: workFor(unit) };
      } catch (error) {
        return asLedError(error);
      }
    });
    const problem = checked.find((each) => each instanceof LedError);
    if (problem) this.resultOf(checked.map((each) => (each instanceof LedError ? each : notSent(problem.code))));
    return checked as Share[];
  }

  /** A transition is for the units that have something to ramp, as long as one has. */
  private commandWork({ model }: Unit, object: Record<string, unknown>): Work {
    const ramps = (each: Model): boolean => Object.keys(object).some((key) => findCommand(each, key)?.ramps);
    const isOnlyForOthers = !ramps(model) && this.members.some(({ unit }) => ramps(unit.model));
    const own = isOnlyForOthers
      ? without(
          object,
          Object.keys(object).filter((key) => fold(key) === "transition"),
        )
      : object;
    return { kind: "command", values: parseCommands(model, own) };
  }

  /** Throws if any unit has failed. */
  private resultOf(endings: readonly (Result | LedError)[]): GroupResult {
    const units = this.members.map(({ processor, name, unit }, index): Values => {
      const ending = endings[index] as Result | LedError;
      const outcome: Values =
        ending instanceof LedError
          ? {
              status: "failed",
              code: ending.code,
              message: ending.message,
              set: fieldsOf(fieldsOf(ending.cause as Value).set),
            }
          : {
              status: ending.status,
              set: ending.set,
              ...(ending.held && { held: ending.held }),
              ...(ending.data && { data: ending.data }),
            };
      return { processor, name, address: unit.address, ...outcome, state: unit.snapshot() };
    });
    const failures = endings.filter((ending) => ending instanceof LedError);
    const first = failures.find((failure) => !(failure instanceof NotSentError)) ?? failures[0];
    if (!first)
      return {
        status: STATUS_ORDER.find((status) => units.some((unit) => unit.status === status)) ?? "confirmed",
        units,
      };
    const count = failures.length < endings.length ? `${failures.length} of ${endings.length} units failed. ` : "";
    throw new LedError(
      first.code,
      `${count}${titleOf(this.members[endings.indexOf(first)] as NamedUnit)}: ${first.message}`,
      { units },
    );
  }
}

function sceneWork(unit: Unit, recall: { name: unknown; transition: unknown }): Work {
  const { list, name } = scenesOf(unit).find(recall.name);
  return list.workFor(unit, name, recall.transition);
}

function moveTo(unit: Unit, scene: unknown): void {
  const { list, name } = scenesOf(unit).find(scene);
  list.moveTo(unit, name);
}
