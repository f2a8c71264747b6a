// How a message enters the queue: refused, merged with a waiting one, or added.
import { isOnlyLevels, mergeLevels, shapeOf } from "../commands/levels";
import { commandsOf } from "../devices/steps";
import { closed, invalid, LedError } from "../errors";
import { BROADCAST, MOST_WAITING } from "../link/queue";
import { needsPresent } from "../values/relative";
import { dependsOnUnit } from "./execute";
import { MessageJob, type Sender, type Work } from "./task";
import type { Unit } from "./unit";

function checkBroadcast(unit: Unit, { kind, values }: Work): void {
  const needy = commandsOf(unit.model.commands, values).find(
    (command) =>
      command.kind === "query" || command.name === "transition" || dependsOnUnit(command, values[command.name]),
  );
  if (!needy && kind !== "capture") return;
  throw invalid(
    `${needy?.name ?? kind}: this needs an answer, and address 0 gets none. Use one unit's address, or whole, absolute values.`,
  );
}

/** The waiting message that sets the same levels, unless something whose order matters stands after it. */
function mergeableWith(unit: Unit, order: Work, waiting: readonly MessageJob[]): MessageJob | undefined {
  if (order.kind !== "command" || !isOnlyLevels(unit.model, order.values, unit.values)) return undefined;
  for (const task of waiting.toReversed()) {
    const { kind, values } = task.order;
    const isLevels = (kind === "command" || kind === "rampStep") && isOnlyLevels(unit.model, values, unit.values);
    if (task.address !== unit.address || !isLevels) return undefined;
    if (kind === "command" && shapeOf(values) === shapeOf(order.values)) return task;
    if (Object.keys(values).some((name) => name in order.values)) return undefined;
  }
  return undefined;
}

/** The waiting scene that a newer one makes pointless: not one that a later action or capture builds on. */
function replaceableScene(unit: Unit, waiting: readonly MessageJob[]): MessageJob | undefined {
  for (const task of waiting.toReversed()) {
    const { kind, values } = task.order;
    if (kind === "scene" && task.address === unit.address) return task;
    if (kind === "capture" || commandsOf(unit.model.commands, values).some((command) => command.kind === "action"))
      return undefined;
  }
  return undefined;
}

export function admit(unit: Unit, order: Work, sender: Sender): MessageJob {
  const { queue, connection } = unit.processor;
  if (sender.isClosed || !unit.processor.isRunning) throw closed();
  if (unit.address === BROADCAST) checkBroadcast(unit, order);
  if (connection.fault?.kind === "shared") throw invalid(connection.fault.message);
  const waiting = queue.commandsFor(unit.address).filter((job) => job instanceof MessageJob);

  const older = mergeableWith(unit, order, waiting);
  if (older) {
    // A step that builds on the older value must not keep that value alive past its expiry.
    const deadline = needsPresent(order.values) ? older.deadline : undefined;
    const task = new MessageJob(
      unit,
      { kind: "command", values: mergeLevels(older.order.values, order.values) },
      sender,
      deadline,
    );
    older.finish("superseded");
    queue.replace(older, task);
    return task;
  }

  const scene = order.kind === "scene" ? replaceableScene(unit, waiting) : undefined;
  // The limit is for each unit, so that a dead one cannot fill the queue for its neighbours.
  if (
    !scene &&
    order.kind !== "rampStep" &&
    waiting.filter((task) => task.address === unit.address).length >= MOST_WAITING
  ) {
    throw new LedError(
      "OVERLOAD",
      `Not sent: ${MOST_WAITING} messages already wait for this unit. Send fewer, or check that it is online.`,
    );
  }
  if (scene) {
    scene.finish("superseded");
    queue.remove((job) => job === scene);
  }
  const task = new MessageJob(unit, order, sender);
  queue.add(task);
  return task;
}
