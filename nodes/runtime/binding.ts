import type { Node, NodeAPI } from "node-red";
import { parseCommands } from "../../lib/commands/parse";
import { withPlusSigns } from "../../lib/commands/query-steps";
import type { LedError } from "../../lib/errors";
import type { PendingWork } from "../../lib/jobs/pending-work";
import type { Result } from "../../lib/jobs/work";
import type { Processor } from "../../lib/processor/processor";
import type { Unit } from "../../lib/processor/unit";
import { checkResolved } from "../../lib/values/environment";
import { BYTE } from "../../lib/values/param";
import { parseNumber } from "../../lib/values/parse";
import { isBlank } from "../../lib/values/text";
import { startNode, type Attachment, type Handler } from "./attachment";
import { processorNodes, processorOf } from "./registry";
import { type Status, statusOf } from "./status";
import type { Config, Message } from "./types";

function addressIn(name: string, value: unknown): number | undefined {
  checkResolved(name, value);
  return isBlank(value) ? undefined : parseNumber(name, BYTE, value);
}

/** What every node for one unit has in common. */
export class Binding {
  readonly pendingWork: PendingWork;

  private shownUnit: Unit;
  private stopShowing: (() => void) | undefined;

  static start(RED: NodeAPI, node: Node, config: Config, setUp: (binding: Binding) => Handler): void {
    startNode(
      RED,
      node,
      () => [processorNodes.get(String(config.processor))],
      (attachment) => {
        const processor = processorOf(config.processor);
        const address = processor.settings.model.chains ? addressIn("address", config.address) : undefined;
        const binding = new Binding(attachment, processor, processor.unit(address), address !== undefined);
        const handler = setUp(binding);
        binding.open();
        return handler;
      },
    );
  }

  private constructor(
    private readonly attachment: Attachment,
    private readonly processor: Processor,
    readonly unit: Unit,
    private readonly hasOwnAddress: boolean,
  ) {
    this.pendingWork = attachment.pendingWork;
    this.shownUnit = unit;
  }

  /** The unit that a message is for. Only a chain has addresses, so elsewhere `msg.address` is someone else's. */
  unitFor(msg: Message): Unit {
    const { model } = this.unit;
    const address = this.hasOwnAddress || !model.chains ? undefined : addressIn("msg.address", msg.address);
    const unit = address === undefined ? this.unit : this.processor.unit(address);
    this.follow(unit);
    return unit;
  }

  /** Checks an object of commands, and sends it to the message's unit. */
  command(msg: Message, commands: Record<string, unknown>): Promise<Message> {
    const values = parseCommands(this.unit.model, withPlusSigns(commands, msg.req));
    const unit = this.unitFor(msg);
    return this.answer(msg, unit, unit.submit({ kind: "command", values }, this.pendingWork));
  }

  /** The message with a result on it. */
  async answer(msg: Message, unit: Unit, result: Promise<Result>): Promise<Message> {
    msg.payload = await result;
    msg.state = unit.snapshot();
    return msg;
  }

  onClose(cleanUp: (removed: boolean) => unknown): void {
    this.attachment.onClose(cleanUp);
  }

  /** Shown until the next success. */
  showError(error: LedError | undefined): void {
    this.attachment.showError(error);
  }

  showNote(note: string | undefined): void {
    this.attachment.showNote(note);
  }

  showInstead(status: () => Status): void {
    this.attachment.ownStatus = status;
  }

  refresh(): void {
    this.attachment.show();
  }

  private open(): void {
    const { attachment } = this;
    attachment.use(this.processor, this.unit);
    attachment.status = () => statusOf(this.shownUnit, attachment);
    attachment.onClose(() => this.stopShowing?.());
    this.follow(this.unit);
  }

  /** The status shows the unit that the last message was for. */
  private follow(unit: Unit): void {
    const { attachment } = this;
    if ((unit === this.shownUnit && this.stopShowing) || this.pendingWork.isClosed) return;
    this.stopShowing?.();
    this.shownUnit = unit;
    attachment.units = [unit];
    let wasOnline = unit.isOnline;
    this.stopShowing = unit.watch(() => {
      // An error from an outage ends with it.
      if (unit.isOnline && !wasOnline && attachment.error?.code !== "INVALID") attachment.error = undefined;
      wasOnline = unit.isOnline;
      attachment.showSoon();
    });
    attachment.show();
  }
}
