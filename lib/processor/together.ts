import { asLedError } from "../errors";
import { Batch } from "../jobs/group/batch";
import type { GroupLine } from "../jobs/group/shared-turn";
import type { MessageJob } from "../jobs/message-job";
import type { Sender } from "../jobs/sender";
import type { Result, Work } from "../jobs/work";
import type { Unit } from "./unit";
import type { UnitController } from "./unit-controller";

export interface Share {
  unit: Unit;
  work: Work;
}

/** A message on its way to several units. */
export interface Joint {
  /** For each share, in the order given. */
  results: Promise<Result>[];
  deadline: number | undefined;
  /** Ends it as superseded, if it still waits everywhere and is the last for its units. Says whether it has. */
  withdraw(): boolean;
}

export interface JointOptions {
  /** The units are all that there are on their lines. */
  broadcast: boolean;
  deadline?: number;
}

/** Sends each unit its work, so that what the audience sees changes on all of them at once. */
export function submitTogether(shares: readonly Share[], sender: Sender, { broadcast, deadline }: JointOptions): Joint {
  const parts = shares.map(({ unit, work }) => {
    const controller = unit as UnitController;
    try {
      return { controller, work, entry: controller.entryFor(work, sender) };
    } catch (error) {
      return { controller, work, error: asLedError(error) };
    }
  });

  function broadcastQuorum(line: GroupLine, isRepeatable: boolean): number | undefined {
    const onLine = parts.filter(({ controller }) => controller.line === line);
    const hasStranger = onLine[0]?.controller.neighbours.some(
      (unit) => !onLine.some(({ controller }) => controller === unit),
    );
    if (!broadcast || hasStranger) return undefined;
    // A dead unit that hears the frame after all must not be harmed by it.
    const areAlike = onLine.every(({ work }) => JSON.stringify(work.values) === JSON.stringify(onLine[0]?.work.values));
    return isRepeatable && areAlike ? onLine.filter(({ entry }) => entry).length : onLine.length;
  }

  const entries = parts.flatMap(({ entry }) => entry ?? []);
  const batch = new Batch(entries, { sender, deadline, broadcastQuorum });
  const jobs = batch.jobs.values();
  return {
    results: parts.map(({ controller, work, error }) =>
      controller.follow(work, error ? Promise.reject(error) : (jobs.next().value as MessageJob).result),
    ),
    deadline: batch.jobs[0]?.deadline,
    withdraw() {
      const { isReplaceable } = batch;
      if (isReplaceable) batch.supersede();
      return isReplaceable;
    },
  };
}
