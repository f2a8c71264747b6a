import { refused } from "../../errors";
import type { Request } from "../../link/request";
import { hex } from "../../protocol/hex";
import { ThirteenDecoder } from "../../protocol/thirteen";
import { unknown, type Value, type Values } from "../../values/value";
import { labelOf, nameOf, SHARPNESS, SLOW_COMMAND_MS } from "../common";
import type { Device, Driver, Page, WireSettings } from "../device";
import type { Session, Written } from "../session";
import { stageOf, type Step, stepsOf } from "../steps";
import { readForSure } from "../thirteen/reading";
import { isRead, isRefusal, parametersOf, ThirteenWire } from "../thirteen/wire";
import { PROBE_PAGE, READS_ARE_ASSUMED } from "./assumptions";
import { ADDRESS, ASPECTS, COMMANDS, type LbmCommand, TYPE } from "./catalogue";

const SETTINGS = COMMANDS.filter((command) => command.kind === "setting").map((command) => command.name);

const decodePicture = (bytes: Buffer): Values => ({
  brightness: bytes[0],
  contrast: bytes[1],
  saturation: bytes[2],
  sharpness: nameOf(SHARPNESS, bytes.readUInt8(3)),
  aspect: nameOf(ASPECTS, bytes.readUInt8(4)),
  backlight: bytes[5],
});

const PICTURE_KEYS = ["brightness", "contrast", "blackout", "saturation", "sharpness", "aspect", "backlight"];

const refusal = ({ command, value }: Step<LbmCommand>): Error =>
  refused(
    `The unit refused ${labelOf(command.name, value)}. ${command.hint ?? "Close any menu on its front panel and try again."}`,
  );

class LbmDriver implements Driver {
  readonly pages: readonly Page[];
  private readonly wire: ThirteenWire;
  private readonly picturePage: number | undefined;

  constructor(settings: WireSettings) {
    const picturePage = settings.extras.picturePage as number | undefined;
    this.wire = new ThirteenWire(TYPE, ADDRESS, settings);
    this.picturePage = picturePage;
    // With no barrier to get back in step, polls keep to one page, so that a late reply cannot be another's.
    this.pages = [
      { id: picturePage ?? PROBE_PAGE, rate: "often", keys: picturePage === undefined ? [] : PICTURE_KEYS },
    ];
  }

  async readPage(session: Session, { id }: Page, optional: boolean): Promise<boolean> {
    const decode = (bytes: Buffer): Values => this.decode(id, bytes);
    const bytes = await readForSure(session, { read: () => this.read(session, [id], { optional }), decode });
    const values = bytes ? decode(bytes) : {};
    session.learn(values);
    return values.brightness !== undefined;
  }

  async apply(session: Session, values: Values): Promise<void> {
    const { pip } = session.state;
    for (const step of stepsOf(COMMANDS, values)) {
      const { name } = step.command;
      if (name === "input") await this.switchInput(session, step, values);
      else if (name === "pipInput") await this.showPipInput(session, step, values, pip);
      else if (name === "read") await this.report(session, [Number(step.value)]);
      else if (name === "raw") await this.raw(session, step);
      else if (name === "pip" && step.value === "off" && values.input !== undefined) continue;
      else if (session.needs(name, step.value)) await this.set(session, step);
    }
  }

  /** The mode cannot be read and the front panel may have changed it, so a refusal corrects what we believe. */
  private async switchInput(session: Session, step: Step<LbmCommand>, values: Values): Promise<void> {
    const { pip } = session.state;
    const mayClose = values.pip !== undefined || values.pipInput !== undefined;
    const mayBeOpen =
      pip === undefined ? session.purpose.isScene || session.isOneWay || values.pip === "off" : pip !== "off";
    if (!(mayClose && mayBeOpen)) {
      const effect = await this.trySet(session, step, mayClose);
      if (effect === "done") {
        if (values.pip === "off") session.report.addSet({ pip: "off" });
        return session.learn({ pip: "off", pipInput: undefined });
      }
      if (effect === "sent" && !mayClose) return;
    }
    if (!mayClose) {
      if (pip === "off") session.learn({ pip: undefined });
      throw refusal(step);
    }
    await this.setByName(session, { pip: "off" });
    await this.set(session, step);
    if (values.pip === undefined) await this.setByName(session, { pip: pip === "pop" ? pip : "pip" });
  }

  private async showPipInput(
    session: Session,
    step: Step<LbmCommand>,
    values: Values,
    pipBefore: Value | undefined,
  ): Promise<void> {
    const { pip, input } = session.state;
    const isJustOpened = pip !== "off" && (values.pip ?? values.input) !== undefined;
    // Asking first keeps a POP that we do not know of from being turned into a PIP.
    let effect =
      pip === "off" || (session.isOneWay && !isJustOpened)
        ? undefined
        : await this.trySet(session, step, !isJustOpened);
    if (effect !== "done" && !isJustOpened) {
      if (effect === "refused" && step.value === input) throw refusal(step);
      await this.setByName(session, { pip: pip === "pop" ? pip : "pip" });
      effect = await this.trySet(session, step);
    }
    if (effect !== "refused") return;
    if ((pipBefore ?? "off") === "off") await this.setByName(session, { pip: "off" });
    throw refusal(step);
  }

  private async setByName(session: Session, values: Values): Promise<void> {
    for (const step of stepsOf(COMMANDS, values)) await this.set(session, step);
  }

  private async set(session: Session, step: Step<LbmCommand>): Promise<void> {
    if ((await this.trySet(session, step)) === "refused") throw refusal(step);
  }

  /** A refusal is taken at its word where there is another way to try. */
  private async trySet(
    session: Session,
    { command, value }: Step<LbmCommand>,
    hasFallback = false,
  ): Promise<Written["effect"]> {
    const { name } = command;
    const { effect } = await session.write({
      ...this.wire.write(labelOf(name, value), command.encode?.(value) ?? []),
      resend: !command.once,
      extraMs: command.slow && SLOW_COMMAND_MS,
      stage: stageOf(COMMANDS, { command, value }),
      mayMeetBusyUnit: !hasFallback,
      affects: name === "pip" ? [name, "pipInput"] : [name],
      isInForce: () => session.shows({ [name]: value }),
    });
    if (effect === "refused") return effect;
    if (command.kind === "setting") session.learn({ [name]: value });
    if (name === "pip" && value === "off") session.learn({ pipInput: undefined });
    session.report.addSet({ [name]: value });
    return effect;
  }

  private async raw(session: Session, step: Step<LbmCommand>): Promise<void> {
    const content = this.wire.rawContent(step.value as number[]);
    if (isRead(content)) return this.report(session, content.slice(1));
    const value: Value = hex(content);
    const { effect } = await session.write({
      ...this.wire.write(`raw ${value}`, content),
      resend: false,
      affects: SETTINGS,
    });
    if (effect === "refused") throw refusal({ ...step, value });
    session.learn(unknown(SETTINGS));
    session.recheck(SETTINGS);
    session.report.addSet({ raw: value });
  }

  private async report(session: Session, parameters: readonly number[]): Promise<void> {
    const [page = 0] = parameters;
    const bytes = await this.read(session, parameters, { reported: true, optional: true });
    if (!bytes)
      throw refused(`The unit refused to read page ${hex([page])}. Its page numbers are not documented; try another.`);
    const values = this.decode(page, bytes);
    if (!session.line.isShared) session.learn(values);
    session.report.addData({ page, bytes: [...bytes], ...values });
  }

  /** The reply's parameters, or undefined for a refusal. */
  private async read(
    session: Session,
    parameters: readonly number[],
    how: Partial<Request>,
  ): Promise<Buffer | undefined> {
    const decode: Request["decode"] = (frame) => this.decode(parameters[0], parametersOf(frame));
    const reply = await session.ask({ ...this.wire.read(parameters, () => false), ...how, decode });
    return isRefusal(reply) ? undefined : parametersOf(reply);
  }

  /** The backlight is never 0, so a reply without one is no picture page. */
  private decode(page: number | undefined, bytes: Buffer): Values {
    return page === this.picturePage && bytes[5] !== 0 ? decodePicture(bytes) : {};
  }
}

export const device: Device = {
  readsAssumed: READS_ARE_ASSUMED,
  decoder: () => new ThirteenDecoder(TYPE, (address) => address === ADDRESS),
  driver: (_model, _address, settings) => new LbmDriver(settings),
  probe: (_address, settings) => new ThirteenWire(TYPE, ADDRESS, settings).read([PROBE_PAGE], () => false),
  // A read with a wrong checksum.
  echoTest: Buffer.from([TYPE, ADDRESS, 0xfe, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x55]),
};
