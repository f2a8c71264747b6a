// How a message enters the queue: refused, merged with a waiting one, or added.
import { isOnlyLevels, mergeLevels, shapeOf } from "../commands/levels";
import { commandsOf } from "../devices/steps";
import { closed, invalid, LedError } from "../errors";
import { MOST_WAITING } from "../link/queue";
import type { UnitState } from "../unit/unit-state";
import { needsPresent } from "../values/relative";
import type { MessageContext } from "./context";
import { MessageJob } from "./message-job";
import { dependsOnUnit } from "./resolve";
import type { Sender } from "./sender";
import type { Work } from "./work";

function checkOneWay({ model, isBroadcast }: UnitState, { kind, values }: Work): void {
  const needy = commandsOf(model.commands, values).find(
    (command) =>
      command.kind === "query" ||
      (isBroadcast && command.name === "transition") ||
      dependsOnUnit(command, values[command.name]),
  );
  if (!needy && kind !== "capture") return;
  const remedy = isBroadcast
    ? "address 0 gets none. Use one unit's address, or whole, absolute values."
    : 'the processor\'s replies are set to "none". Send whole, absolute values.';
  throw invalid(`${needy?.name ?? kind}: this needs an answer, and ${remedy}`);
}

/** The waiting message that sets the same levels, unless something whose order matters stands after it. */
function mergeableWith(unit: UnitState, work: Work, waiting: readonly MessageJob[]): MessageJob | undefined {
  if (work.kind !== "command" || !isOnlyLevels(unit.model, work.values, unit.values)) return undefined;
  for (const job of waiting.toReversed()) {
    const { kind, values } = job.work;
    const isLevels = (kind === "command" || kind === "rampStep") && isOnlyLevels(unit.model, values, unit.values);
    if (job.address !== unit.address || !isLevels) return undefined;
    if (kind === "command" && shapeOf(values) === shapeOf(work.values)) return job;
    if (Object.keys(values).some((name) => name in work.values)) return undefined;
  }
  return undefined;
}

/** The waiting scene that a newer one makes pointless: not one that a later action or capture builds on. */
function replaceableScene(unit: UnitState, waiting: readonly MessageJob[]): MessageJob | undefined {
  for (const job of waiting.toReversed()) {
    const { kind, values } = job.work;
    if (kind === "scene" && job.address === unit.address) return job;
    if (kind === "capture" || commandsOf(unit.model.commands, values).some((command) => command.kind === "action"))
      return undefined;
  }
  return undefined;
}

export function checkOpen(context: MessageContext, sender: Sender): void {
  const { fault } = context.connection;
  if (sender.isClosed || !context.isRunning()) throw closed();
  if (fault?.kind === "shared") throw invalid(fault.message);
}

/** The limit is for each unit, so that a dead one cannot fill the queue for its neighbours. */
export function checkRoom({ unit, queue }: MessageContext): void {
  const own = queue.commandsFor(unit.address).filter((job) => job.members ?? job.address === unit.address);
  if (own.length < MOST_WAITING) return;
  throw new LedError(
    "OVERLOAD",
    `Not sent: ${MOST_WAITING} messages already wait for this unit. Send fewer, or check that it is online.`,
  );
}

export function admit(context: MessageContext, work: Work, sender: Sender): MessageJob {
  const { unit, queue } = context;
  checkOpen(context, sender);
  if (unit.isOneWay) checkOneWay(unit, work);
  const all = queue.commandsFor(unit.address);
  // Nothing is merged across a group's turn.
  const waiting = all.slice(all.findLastIndex((job) => job.members) + 1).filter((job) => job instanceof MessageJob);

  const older = mergeableWith(unit, work, waiting);
  if (older) {
    // A step that builds on the older value must not keep that value alive past its expiry.
    const deadline = needsPresent(work.values) ? older.deadline : undefined;
    const job = new MessageJob(
      context,
      { kind: "command", values: mergeLevels(older.work.values, work.values) },
      sender,
      deadline,
    );
    older.finish("superseded");
    queue.replace(older, job);
    return job;
  }

  const scene = work.kind === "scene" ? replaceableScene(unit, waiting) : undefined;
  if (!scene && work.kind !== "rampStep" && work.kind !== "restore") checkRoom(context);
  if (scene) {
    scene.finish("superseded");
    queue.remove((other) => other === scene);
  }
  const job = new MessageJob(context, work, sender);
  // Messages that have waited for the unit are newer than the look that it gets back.
  queue.add(job, work.kind === "restore");
  return job;
}
