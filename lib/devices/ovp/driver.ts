import { refused } from "../../errors";
import type { Request } from "../../link/request";
import type { Frame } from "../../protocol/frame";
import { unknownCode } from "../../protocol/hex";
import { OvpDecoder } from "../../protocol/ovp";
import { fieldsOf, satisfies, unknown, type Value, type Values } from "../../values/value";
import { labelOf } from "../common";
import type { Device, Driver, Model, Page, WireSettings } from "../device";
import type { Session, Write } from "../session";
import { stageOf, type Step, stepsOf } from "../steps";
import { READS_ARE_ASSUMED } from "./assumptions";
import { COMMANDS, type OvpCommand, STORED_IN_USER_MODE } from "./catalogue";
import { decodeRegisters, decodeReply, PAGES, REGISTER, type Register } from "./registers";
import { OvpWire, registersOf, statusOf } from "./wire";

const REPEAT_MS = 3000;
const STATUS_TEXT: Readonly<Record<number, string>> = { 1: "value rejected", 5: "invalid command" };
const ALL_KEYS = PAGES.flatMap((page) => page.keys);

function refusal(command: OvpCommand, label: string, reply: Frame | undefined): Error {
  const status = reply && statusOf(reply);
  const cause = status === undefined ? "it had no effect" : (STATUS_TEXT[status] ?? `status ${unknownCode(status)}`);
  return refused(
    `The unit refused ${label}: ${cause}. ${command.hint ?? "Check the value against the unit's manual."}`,
  );
}

class OvpDriver implements Driver {
  readonly pages: typeof PAGES;
  private readonly wire: OvpWire;
  /** The last write, if it was acknowledged and is subject to the three seconds. */
  private lastPaced: { label: string; at: number } | undefined;

  constructor(model: Model, settings: WireSettings) {
    this.wire = new OvpWire(settings.extras.sequence === "rolling");
    this.pages = PAGES.filter(({ keys }) =>
      keys.some((key) => key in model.readOnly || model.commands.some(({ name }) => name === key)),
    );
  }

  reset(): void {
    this.lastPaced = undefined;
  }

  async readPage(session: Session, page: Page, optional: boolean): Promise<boolean> {
    const count = PAGES.find(({ id }) => id === page.id)?.count ?? 1;
    const reply = await this.ask(session, { ...this.wire.read(page.id, count), optional });
    const addresses = registersOf(reply).map(([address]) => address);
    return addresses.includes(page.id) && addresses.includes(page.id + count - 1);
  }

  async apply(session: Session, values: Values, message: Values): Promise<void> {
    for (const step of stepsOf(COMMANDS, values)) {
      const { command, value } = step;
      if (command.name === "readRegisters") await this.readRegisters(session, step);
      else if (command.name === "writeRegisters") await this.writeRegisters(session, step);
      else if (command.name === "saveUserMode" || command.name === "clearUserMode") await this.storeMode(session, step);
      else if (command.name === "volume") await this.setVolume(session, step, message.mute);
      else if (session.needs(command.name, value)) await this.set(session, step);
    }
  }

  private async setVolume(session: Session, step: Step<OvpCommand>, mute: Value | undefined): Promise<void> {
    if (mute === undefined && !session.purpose.isContinuing && session.needs("mute", false)) {
      const wasMuted = session.state.mute === true;
      await this.write(session, step, "sound on", [[REGISTER.sound, 1]]);
      if (wasMuted) session.report.addSet({ mute: false });
    }
    if (!session.needs("volume", step.value)) return;
    // A muted unit takes no volume, so its own state, sent back, must not need one.
    const muted = { mute, volume: step.value };
    if (mute === true && satisfies(session.state, muted) && (await session.shows(muted)) !== false)
      session.report.addSet({ volume: step.value });
    else await this.set(session, step);
  }

  /** The bit rule of saving and clearing is partly assumed, so the other modes' bits are watched. */
  private async storeMode(session: Session, step: Step<OvpCommand>): Promise<void> {
    const mode = Number(step.value);
    const saves = step.command.name === "saveUserMode";
    const readSaved = async (): Promise<number[] | undefined> => {
      await session.readAgain(["savedUserModes"]);
      return session.hasRead("userMode") ? (session.state.savedUserModes as number[] | undefined) : undefined;
    };
    const before = await readSaved();
    // Only a bit that has changed shows anything: saving over a mode leaves it as it is.
    await this.set(
      session,
      step,
      async () => (before?.includes(mode) === !saves && (await readSaved())?.includes(mode) === saves) || undefined,
    );
    const after = before && (await readSaved().catch(() => undefined));
    if (!before || !after) return;
    const others = [...before, ...after].filter(
      (other) => other !== mode && before.includes(other) !== after.includes(other),
    );
    if (others.length > 0)
      session.report.warn(
        `${labelOf(step.command.name, mode)} also changed whether these user modes are saved: ${others.join(", ")}. Check them on the unit.`,
      );
  }

  private async set(
    session: Session,
    { command, value }: Step<OvpCommand>,
    isInForce?: Write["isInForce"],
  ): Promise<void> {
    const label = labelOf(command.name, value);
    if (!(await this.isRepeatInForce(session, { command, value }, label))) {
      const registers = command.encode?.(value) ?? [];
      for (const register of registers) {
        await this.write(session, { command, value }, label, [register], isInForce);
        if (command.name === "color" && register[0] !== REGISTER.colorMode) {
          session.report.addSet(decodeRegisters(registers.slice(1, registers.indexOf(register) + 1)));
        }
      }
      if (command.paced) this.lastPaced = { label, at: performance.now() };
    }
    session.report.addSet({ [command.name]: value });
  }

  /** The same request within three seconds gets no frame if the unit shows it. Otherwise it waits them out. */
  private async isRepeatInForce(session: Session, { command, value }: Step, label: string): Promise<boolean> {
    const { lastPaced } = this;
    if (lastPaced?.label !== label || performance.now() >= lastPaced.at + REPEAT_MS) return false;
    if (command.kind === "setting" && (await session.shows({ [command.name]: value }))) return true;
    await session.line.waitForUnit(Math.max(1, Math.ceil(lastPaced.at + REPEAT_MS - performance.now())));
    return false;
  }

  private async writeRegisters(session: Session, { command, value }: Step<OvpCommand>): Promise<void> {
    const registers = (value as Values[]).map((entry): Register => [Number(entry.address), Number(entry.value)]);
    await this.write(session, { command, value }, labelOf(command.name, value), registers);
    session.report.addSet({ [command.name]: value });
    session.recheck(ALL_KEYS);
  }

  private async readRegisters(session: Session, { command, value }: Step<OvpCommand>): Promise<void> {
    const { address, count = 1 } = fieldsOf(value);
    const request = { ...this.wire.read(Number(address), Number(count)), reported: true, optional: true };
    const reply = await this.ask(session, request);
    if (request.isRefusal(reply)) throw refusal(command, request.label, reply);
    const registers = registersOf(reply);
    session.report.addData({
      registers: registers.map(([at, content]) => ({ address: at, value: content })),
      ...decodeReply(registers),
    });
  }

  private async write(
    session: Session,
    { command, value }: Step<OvpCommand>,
    label: string,
    registers: readonly Register[],
    isInForce: Write["isInForce"] = command.kind === "setting"
      ? () => session.shows(decodeRegisters(registers))
      : undefined,
  ): Promise<void> {
    const written = decodeRegisters(registers, session.state);
    const effects = this.sideEffects(written, session.state);
    this.lastPaced = undefined;
    const [address] = registers[0] ?? [];
    const isPrerequisite =
      (command.name === "color" && address === REGISTER.colorMode) ||
      (command.name === "volume" && address === REGISTER.sound);
    const { effect, reply } = await session.write({
      ...this.wire.write(label, registers),
      reported: true,
      ...(session.isOneWay && { accepts: undefined }),
      resend: !command.once,
      resendAfterMs: command.paced && REPEAT_MS,
      stage: isPrerequisite ? undefined : stageOf(COMMANDS, { command, value }),
      isPrerequisite,
      optional: isPrerequisite,
      affects: Object.keys({ ...written, ...effects }),
      isInForce,
    });
    if (effect !== "refused") {
      session.learn({ ...effects, ...decodeRegisters(registers, session.state) });
      session.recheck(Object.keys(effects).filter((key) => effects[key] === undefined));
    }
    if (reply) session.learn(decodeReply(registersOf(reply), session.state));
    if (effect === "refused") throw refusal(command, label, reply);
  }

  private sideEffects(written: Values, state: Values): Values {
    if ("userMode" in written) return unknown(STORED_IN_USER_MODE);
    if (STORED_IN_USER_MODE.some((key) => key in written)) return { userMode: null };
    // By the document any change ends the mode, although a mode stores neither sound nor output.
    return state.userMode === null && Object.keys(written).length > 0 ? {} : unknown(["userMode"]);
  }

  private async ask(session: Session, request: Request): Promise<Frame> {
    const reply = await session.ask(request);
    session.learn(decodeReply(registersOf(reply), session.state));
    return reply;
  }
}

export const device: Device = {
  readsAssumed: READS_ARE_ASSUMED,
  decoder: () => new OvpDecoder(),
  driver: (model, _address, settings) => new OvpDriver(model, settings),
  probe: () => new OvpWire(false).read(REGISTER.input, 1),
};
