// The steps that a command and a scene have in common, once their values are plain.
import { blackKeys, blackoutIn } from "../../commands/blackout";
import { keysChangedBy } from "../../commands/look";
import type { Plan } from "../../commands/plan";
import { hasCode } from "../../errors";
import type { UnitSession } from "../../exchange/session";
import { Overtaken } from "../../exchange/transaction";
import type { Change } from "../../unit/blackout/blackout";
import { only, type Values, without } from "../../values/value";
import type { UnitContext } from "../context";
import { MoveWriter } from "./move-writer";
import { putBack } from "./put-back";
import { NotTakenError } from "./verify";

/** What is left to do when the moves have been written. */
export type Remainder = Omit<Plan, "moves">;

export interface Executed extends Remainder {
  /** The message's values, made plain. */
  values: Values;
  /** For a scene: the keys whose value is not what it was. */
  changed?: string[];
  held?: Values;
  heldBy?: string;
  /** What brings the light back if that which waits behind the black is refused. */
  relight?: Values;
}

/** Resolves when the other units of a group can take the message too, and throws if one cannot. */
export type GroupCheck = (values: Values) => Promise<void>;

/** A write that an emergency has replaced before it was read back looks as if the unit had refused it. */
export const wasOvertaken = ({ purpose }: UnitSession, error: unknown): boolean =>
  error instanceof Overtaken || (purpose.isOutdated && hasCode(error, "REFUSED"));

/** One message's change to one unit: it is worked out, written, and then either wanted or put back. */
export class Execution {
  readonly writer: MoveWriter;
  private change: Change | undefined;

  constructor(
    readonly context: UnitContext,
    readonly session: UnitSession,
  ) {
    this.writer = new MoveWriter(context, session);
  }

  /** What the values mean as things stand now. */
  changeFor(values: Values): Change {
    const { isOvertaken, arrival } = this.session.purpose;
    this.session.purpose.notePlanned();
    return (this.change = this.context.unit.wanted.changeFor(values, isOvertaken ? arrival : undefined));
  }

  /** `write` is called again if a held blackout or an emergency overtakes it. What it has not written is then held. */
  async carryOut(
    values: Values,
    write: (change: Values) => Promise<Remainder>,
  ): Promise<Executed & { change: Change }> {
    const { session } = this;
    const { unit, link } = this.context;
    const { model, wanted } = unit;
    const relight = values.transition && !wanted.isBlack ? only(wanted.view, blackoutIn(model).levels) : undefined;
    for (;;) {
      // A blackout has to be wanted before anything is held behind it.
      while (!session.purpose.isUrgent && link.queue.urgentWork) await link.queue.urgentWork;
      const { isOvertaken } = session.purpose;
      const change = this.changeFor(values);
      wanted.changeStarted(change, isOvertaken ? {} : values);
      try {
        const { ramps, behindBlack } = await write(change.values);
        if (session.purpose.isOvertaken === isOvertaken && !session.purpose.isOutdated)
          return { values, change, ramps, behindBlack, relight, held: change.held, heldBy: change.heldBy };
      } catch (error) {
        if (!wasOvertaken(session, error) || (isOvertaken && !session.purpose.isOutdated)) throw error;
      }
    }
  }

  /** A blackout that is made of levels has no frame of its own, and takes effect with them. */
  reportBlackout({ values }: Change): void {
    const { name } = blackoutIn(this.context.unit.model);
    this.session.report.addSet(only(values, [name]));
  }

  succeeded(change: Change): void {
    const { session } = this;
    const { model, wanted } = this.context.unit;
    // A scene's eager start may have set levels that the change, which is worked out after it, no longer has.
    const written = session.purpose.isOvertaken ? {} : only(session.report.set, blackoutIn(model).levels);
    wanted.messageApplied(change, keysChangedBy(model, { ...written, ...change.values }));
  }

  /** A refused message leaves the picture as it was. Whatever stays of a failed one is wanted all the same. */
  async failed(error: unknown): Promise<void> {
    const { session, change } = this;
    const { unit } = this.context;
    const { model, wanted } = unit;
    if (!change || session.writesSent === 0) return;
    unit.presetFingerprint = undefined;
    if (error instanceof NotTakenError) wanted.underWay.cancel(keysChangedBy(model, session.report.set));
    else if (!hasCode(error, "REFUSED")) wanted.underWay.cancel(keysChangedBy(model, change.values));
    else {
      await putBack(this.writer);
      // A preset that stays in effect does not end the fade of a level that has been put back.
      wanted.underWay.cancel(Object.keys(session.report.set));
    }
    this.oweLevelsAtRampStart(hasCode(error, "REFUSED") ? this.writer.before : (change.normal ?? change.values));
    // The lift may have got through, and the unit cannot tell. Finishing it is the only way to know what it shows.
    const isLift = wanted.isHolding && !change.isBlack && !session.purpose.isOvertaken;
    const hasBegun = this.writer.begun.some(({ values }) => blackKeys(model).some((key) => key in values));
    if (isLift && hasBegun && !unit.tellsBlackout && !hasCode(error, "REFUSED")) {
      wanted.leftUnwritten(blackKeys(model));
      wanted.messageApplied({
        ...change,
        values: only(change.normal ?? change.values, blackKeys(model)),
        normal: undefined,
      });
    }
    const levels = only(session.report.set, blackoutIn(model).levels);
    const toComeBack = hasCode(error, "REFUSED")
      ? without(change.levels, Object.keys(change.held ?? {}))
      : change.levels;
    if (change.isBlack && Object.keys(levels).length > 0)
      wanted.messageApplied({ ...change, values: levels, levels: toComeBack, normal: undefined });
  }

  /** A level that was lowered for a ramp which never ran must not stay there. */
  private oweLevelsAtRampStart(levels: Values): void {
    const { wanted } = this.context.unit;
    const lowered = this.writer.begun.flatMap((move) => (move.isRampStart ? Object.keys(move.values) : []));
    const values = only(levels, lowered);
    if (Object.keys(values).length === 0) return;
    wanted.leftUnwritten(Object.keys(values));
    wanted.messageApplied({ values, isBlack: wanted.isBlack, levels: {} });
  }
}
