import type { Node, NodeAPI } from "node-red";
import { asLedError, closed, type LedError } from "../../lib/errors";
import { noteRejected } from "../../lib/history/events";
import { PendingWork } from "../../lib/jobs/pending-work";
import { Processor } from "../../lib/processor/processor";
import type { Unit } from "../../lib/processor/unit";
import { isDeploying, onFlowsStarted } from "./deploys";
import { endWithError } from "./failure";
import { groupListeners, type GroupNode, unitsInUse } from "./registry";
import { errorStatus, marked, type Status } from "./status";
import type { Message, ProcessorNode } from "./types";

/** Resolves to the message to send on, or to nothing for one that is consumed. */
export type Handler = (msg: Message) => Promise<Message | undefined> | Message | undefined;

/** A node's hold on the processors that it has now: its status, and exactly one end for each message. */
export class Attachment {
  readonly pendingWork: PendingWork;
  /** Those that its messages are for. */
  units: readonly Unit[] = [];
  /** Shown until the next success. */
  error: LedError | undefined;
  /** Stays at the end of the status. */
  note: string | undefined;
  /** Works out the status. */
  status: (() => Status) | undefined;
  /** Takes the place of the wall's own status while all is well with that. */
  ownStatus: (() => Status) | undefined;

  private readonly cleanUps: ((removed: boolean) => unknown)[] = [];
  private readonly running = new Set<Promise<void>>();
  private shownStatus = "";
  private isShowDue = false;

  constructor(private readonly node: Node) {
    this.pendingWork = new PendingWork(node.name || node.type);
  }

  onClose(cleanUp: (removed: boolean) => unknown): void {
    this.cleanUps.push(cleanUp);
  }

  /** Keeps a unit's link open, and the unit probed while it is offline. */
  use(processor: Processor, unit: Unit): void {
    unitsInUse.set(unit, (unitsInUse.get(unit) ?? 0) + 1);
    this.onClose(() => {
      const others = (unitsInUse.get(unit) ?? 1) - 1;
      if (others > 0) unitsInUse.set(unit, others);
      else unitsInUse.delete(unit);
    });
    this.onClose(processor.hold());
    this.onClose(unit.watch(() => undefined));
  }

  showError(error: LedError | undefined): void {
    this.error = error;
    if (error) noteRejected(this.units, error, this.pendingWork.by);
    this.show();
  }

  showNote(note: string | undefined): void {
    this.note = note;
    this.show();
  }

  show(): void {
    if (!this.status || this.pendingWork.isClosed) return;
    const status = this.status();
    const key = `${status.fill} ${status.text}`;
    if (key !== this.shownStatus) this.node.status(status);
    this.shownStatus = key;
  }

  /** After the result that caused it has reached the next node, and once for all that has happened by then. */
  showSoon(): void {
    if (this.isShowDue) return;
    this.isShowDue = true;
    setImmediate(setImmediate, () => {
      this.isShowDue = false;
      this.show();
    });
  }

  receive(handler: Handler, msg: Message, send: (msg: Message) => void, done: (error?: Error) => void): void {
    const handled = this.handle(handler, msg, send, done);
    this.running.add(handled);
    void handled.then(() => this.running.delete(handled));
  }

  async close(removed = false): Promise<void> {
    const cleanUps = this.cleanUps.splice(0).reverse();
    this.pendingWork.close();
    await Promise.all([...cleanUps.map((cleanUp) => cleanUp(removed)), ...this.running]);
  }

  private async handle(
    handler: Handler,
    msg: Message,
    send: (msg: Message) => void,
    done: (error?: Error) => void,
  ): Promise<void> {
    const errorBefore = this.error;
    let output: Message | undefined;
    try {
      if (this.pendingWork.isClosed) throw closed();
      output = await handler(msg);
    } catch (thrown) {
      const error = asLedError(thrown);
      this.showError(error);
      return endWithError(this.node, msg, error, done);
    }
    if (output) send(output);
    done();
    if (output && errorBefore && this.error === errorBefore) this.showError(undefined);
  }
}

/**
 * Runs a node on the config nodes or the group that `sources` gives, and anew when one is replaced: a deploy of modified nodes does
 * not restart a node that has its processor from a list or from a subflow's property.
 *
 * `setUp` checks the node's own properties and gives its handler. What it throws becomes the node's status and every
 * message's error.
 */
export function startNode(
  RED: NodeAPI,
  node: Node,
  sources: () => (ProcessorNode | GroupNode | undefined)[],
  setUp: (attachment: Attachment) => Handler,
): void {
  let used: ReturnType<typeof sources>;
  let attachment: Attachment;
  let handler: Handler;

  function start(): void {
    used = sources();
    attachment = new Attachment(node);
    try {
      handler = setUp(attachment);
    } catch (thrown) {
      const error = asLedError(thrown);
      const isSimulated = used.some(
        (each) => each && "processor" in each && each.processor instanceof Processor && each.processor.simulator,
      );
      void attachment.close();
      attachment = new Attachment(node);
      attachment.status = () => marked(errorStatus(error), isSimulated);
      handler = () => Promise.reject(error);
    }
    attachment.show();
  }

  function follow(): void {
    if (sources().every((source, index) => source === used[index])) return;
    const old = attachment;
    // The new one holds its links before the old one lets go, so that a processor which stays is not reopened.
    start();
    void old.close();
  }

  start();
  const stopFollowing = onFlowsStarted(RED, follow);
  // A group may start, or follow its processors, after the nodes that use it have.
  const followGroup = (group: GroupNode): void => void (sources().includes(group) && follow());
  groupListeners.add(followGroup);
  node.on("input", (msg, send, done) => {
    if (!isDeploying()) follow();
    attachment.receive(handler, msg, send, done);
  });
  node.on("close", (removed: boolean, done: () => void) => {
    stopFollowing();
    groupListeners.delete(followGroup);
    void attachment.close(removed).then(done);
  });
}
