import type { Node, NodeAPI, NodeStatus } from "node-red";
import { parseCommands } from "../../lib/commands/parse";
import { asLedError, closed, invalid, LedError } from "../../lib/errors";
import { Sender } from "../../lib/jobs/sender";
import type { Result } from "../../lib/jobs/work";
import type { Processor } from "../../lib/processor/processor";
import type { Cause, Unit } from "../../lib/processor/unit";
import { checkResolved } from "../../lib/values/environment";
import { BYTE } from "../../lib/values/param";
import { parseNumber } from "../../lib/values/parse";
import { isBlank } from "../../lib/values/text";
import { withPlusSigns } from "./query-steps";
import { hidePasswords } from "./secrets";
import { errorStatus, marked, statusOf } from "./status";
import type { Config, Message, ProcessorNode } from "./types";

/** Resolves to the message to send on, or to nothing for one that is consumed. */
export type Handler = (msg: Message) => Promise<Message | undefined> | Message | undefined;

function processorOf(RED: NodeAPI, config: Config): Processor {
  const configNode = RED.nodes.getNode(String(config.processor)) as ProcessorNode | null;
  if (!configNode?.processor)
    throw invalid("No processor: its config node is missing or disabled. Choose one in this node's form.");
  if (configNode.processor instanceof LedError) throw invalid(`Bad processor setting, ${configNode.processor.message}`);
  return configNode.processor;
}

function addressIn(name: string, value: unknown): number | undefined {
  checkResolved(name, value);
  return isBlank(value) ? undefined : parseNumber(name, BYTE, value);
}

/** What every action node has in common: its unit, its status, and exactly one end for each message. */
export class Binding {
  readonly sender = new Sender();

  private readonly cleanUps: (() => void)[] = [];
  private readonly running = new Set<Promise<void>>();
  private release: (() => Promise<void>) | undefined;
  private shownUnit: Unit | undefined;
  private stopShowing: (() => void) | undefined;
  private shownStatus = "";
  private error: LedError | undefined;
  private note: string | undefined;

  /** `setUp` checks the node's own properties and gives its handler. What it throws becomes the node's status and every message's error. */
  static start(RED: NodeAPI, node: Node, config: Config, setUp: (binding: Binding) => Handler): void {
    let processor: Processor | undefined;
    let binding: Binding | undefined;
    try {
      processor = processorOf(RED, config);
      const address = processor.settings.model.chains ? addressIn("address", config.address) : undefined;
      binding = new Binding(node, processor, processor.unit(address), address !== undefined);
      binding.open(setUp(binding));
    } catch (thrown) {
      const error = asLedError(thrown);
      void binding?.close();
      node.status(marked(errorStatus(error), processor?.simulator !== undefined));
      node.on("input", (msg, _send, done) => {
        hidePasswords(msg);
        done(error);
      });
    }
  }

  private constructor(
    private readonly node: Node,
    private readonly processor: Processor,
    readonly unit: Unit,
    private readonly hasOwnAddress: boolean,
  ) {}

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
    const values = parseCommands(this.unit.model, withPlusSigns(commands, msg));
    const unit = this.unitFor(msg);
    return this.answer(msg, unit, unit.submit({ kind: "command", values }, this.sender));
  }

  /** The message with a result on it. */
  async answer(msg: Message, unit: Unit, result: Promise<Result>): Promise<Message> {
    msg.payload = await result;
    msg.state = unit.snapshot();
    return msg;
  }

  watch(listener: (cause: Cause) => void): void {
    this.onClose(this.unit.watch(listener));
  }

  onClose(cleanUp: () => void): void {
    this.cleanUps.push(cleanUp);
  }

  /** Shown until the next success. */
  showError(error: LedError | undefined): void {
    this.error = error;
    this.show();
  }

  /** Stays at the end of the status. */
  showNote(note: string | undefined): void {
    this.note = note;
    this.show();
  }

  private open(handler: Handler): void {
    this.release = this.processor.hold();
    // Keeps the node's own unit probed while the status follows another address.
    this.watch(() => undefined);
    this.follow(this.unit);
    this.node.on("input", (msg, send, done) => {
      const handled = this.handle(handler, msg, send, done);
      this.running.add(handled);
      void handled.then(() => this.running.delete(handled));
    });
    this.node.on("close", (done: () => void) => void this.close().then(done));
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
      if (this.sender.isClosed) throw closed();
      output = await handler(msg);
    } catch (thrown) {
      const error = asLedError(thrown);
      hidePasswords(msg);
      this.showError(error);
      return done(error);
    }
    if (output) send(output);
    done();
    if (output && errorBefore && this.error === errorBefore) this.showError(undefined);
  }

  private follow(unit: Unit): void {
    if (unit === this.shownUnit || this.sender.isClosed) return;
    this.stopShowing?.();
    this.shownUnit = unit;
    let wasOnline = unit.isOnline;
    this.stopShowing = unit.watch(() => {
      // An error from an outage ends with it.
      if (unit.isOnline && !wasOnline && this.error?.code !== "INVALID") this.error = undefined;
      wasOnline = unit.isOnline;
      this.show();
    });
    this.show();
  }

  private show(): void {
    if (!this.shownUnit || this.sender.isClosed) return;
    const status: NodeStatus = statusOf(this.shownUnit, this.error, this.note);
    const key = `${status.fill} ${status.text}`;
    if (key !== this.shownStatus) this.node.status(status);
    this.shownStatus = key;
  }

  private async close(): Promise<void> {
    this.stopShowing?.();
    for (const cleanUp of this.cleanUps) cleanUp();
    this.sender.close();
    await Promise.all([this.release?.(), ...this.running]);
  }
}
