import { refused } from "../../errors";
import { unknownCode } from "../../protocol/hex";
import { NovaStarDecoder, REPLY_START } from "../../protocol/novastar";
import { only, unknown, type Values } from "../../values/value";
import { labelOf } from "../common";
import type { Device, Driver, Model, Page, WireSettings } from "../device";
import type { Session, Written } from "../session";
import { stageOf, type Step, stepsOf } from "../steps";
import { Cabinets } from "./cabinets";
import type { NovaStarCommand, NovaStarModel } from "./catalogue";
import { mismatchOf, modelIdOf, Reader, readModelId } from "./reader";
import { CHOSEN_BY_HAND, isOfCabinets, READABLE, WRITABLE } from "./registers";
import { Stragglers } from "./stragglers";
import { NovaStarWire, STATUS, statusOf } from "./wire";

const STATUS_TEXT: Readonly<Record<number, string>> = {
  1: "it could not reach the cabinets. Check their power and cables",
  2: "the request was damaged on its way. Check the cable",
  3: "a cabinet's reply was damaged. Check the cabinets' cables",
  4: "it does not know the command",
};
/** A setting takes a moment to reach the cabinets. */
const READ_BACK_PAUSES_MS = [40, 100, 200];
const OFTEN_READ = ["input", "brightness", "blackout"];

const IDENTITY: Page = { id: READABLE.modelId, rate: "often", keys: [] };
const SIGNAL: Page = { id: READABLE.signals, rate: "common", keys: ["signal"] };
const HEALTH: Page = { id: READABLE.health, rate: "often", keys: ["cabinets", "cabinetPorts"] };

class NovaStarDriver implements Driver {
  readonly pages: readonly Page[];
  private readonly wire = new NovaStarWire();
  private readonly cabinets: Cabinets;
  private readonly reader: Reader;
  private readonly stragglers: Stragglers;

  constructor(
    private readonly model: NovaStarModel,
    { extras }: WireSettings,
    learnt: Values,
  ) {
    this.cabinets = new Cabinets(this.wire, model.ports, extras.cabinets as number | undefined, learnt);
    this.reader = new Reader(model, this.wire, this.cabinets);
    const ofCabinets = model.writes.filter((command) => command.decode && isOfCabinets(command.register));
    this.stragglers = new Stragglers(ofCabinets, this.cabinets, this.reader);
    const settings = model.writes
      .filter((command) => command.decode !== undefined)
      .map(({ name, register }): Page => ({
        id: register.address,
        rate: OFTEN_READ.includes(name) ? "often" : "common",
        keys: [name],
      }));
    this.pages = [IDENTITY, ...settings, ...[SIGNAL, HEALTH].filter(({ keys: [key = ""] }) => key in model.readOnly)];
  }

  reset(): void {
    this.reader.reset();
    this.cabinets.forget();
  }

  forgetLearnt(): void {
    this.cabinets.forgetShape();
  }

  async readPage(session: Session, page: Page): Promise<boolean> {
    const { reader } = this;
    if (page === IDENTITY) return reader.identify(session);
    if (!reader.isOwnModel) await reader.identify(session);
    if (!reader.isOwnModel) return false;
    const command = this.model.writes.find(({ register }) => register.address === page.id);
    if (page === SIGNAL) session.learn({ signal: await reader.signal(session) });
    else if (page === HEALTH && session.purpose.isPoll) await this.watchCabinets(session);
    if (!command) return true;
    if (command.register === WRITABLE.mctrlInput && !(await reader.isInputChosenByHand(session))) {
      this.learn(session, { input: undefined });
      return true;
    }
    const value = await reader.setting(session, command);
    if (value === undefined) return false;
    if (!(await this.stragglers.isOnlyItsOwn(session, command, value))) this.learn(session, { [command.name]: value });
    return true;
  }

  isUneven(name: string): boolean {
    return this.stragglers.isUneven(name);
  }

  async prepare(session: Session, values: Values): Promise<Values> {
    await this.reader.checkModel(session);
    if (values.saveToCabinets) await this.checkLit(session, values);
    return values;
  }

  async apply(session: Session, values: Values): Promise<void> {
    await this.reader.checkModel(session);
    for (const step of stepsOf(this.model.writes, values)) {
      const { command, value } = step;
      if (command.kind === "action") await this.checkLit(session, {});
      if (command.kind === "action" || this.isUneven(command.name) || session.needs(command.name, value))
        await this.set(session, step);
    }
  }

  private async watchCabinets(session: Session): Promise<void> {
    try {
      await this.cabinets.readSome(session);
    } finally {
      if (this.cabinets.takeReturns()) this.stragglers.noteReturn(session);
    }
    await this.stragglers.checkSome(session);
  }

  /** Cabinets that are saved black start black. */
  private async checkLit(session: Session, coming: Values): Promise<void> {
    const keys = ["blackout", "brightness"];
    await session.readAgain(keys);
    const { blackout = session.purpose.isBlackWanted, brightness } = { ...session.state, ...coming };
    if (blackout || brightness === 0)
      throw refused("saveToCabinets is refused while the wall is black, since it would start black. Light it first.");
    if (
      this.model.writes.some(
        (command) => keys.includes(command.name) && command.decode && !session.hasRead(command.name),
      )
    )
      throw refused(
        "saveToCabinets is refused, since no cabinet tells whether the wall is black. Check their power and cables.",
      );
  }

  private async set(session: Session, step: Step<NovaStarCommand>): Promise<void> {
    const { command, value } = step;
    const { name } = command;
    const label = labelOf(name, value);
    const effects = this.effectsOf(session, step);
    const send = (): Promise<Written> =>
      session.write({
        ...this.wire.write(label, command.register, command.encode(value, effects)),
        ...(session.isOneWay && { accepts: undefined }),
        reported: true,
        resend: !command.once,
        stage: stageOf(this.model.commands, step),
        affects: Object.keys(effects),
        ...(command.decode && { isInForce: () => session.shows({ [name]: value }) }),
        // A blackout that has gone ahead meanwhile must be neither lifted nor saved.
        ...((command.sharesRegister ?? command.once) && {
          isOvertaken: () => session.state.blackout === true && !effects.blackout && name !== "blackout",
        }),
      });
    let { effect, reply } = await send();
    if (reply && statusOf(reply) === STATUS.badRequestSum) ({ effect, reply } = await send());
    // An emergency may come before the next exchange, and must not build on the old input.
    if (command.register === WRITABLE.mctrlInput && effect !== "refused") this.learn(session, effects);
    // After the input, so that the wall never shows the one that was chosen by hand long ago.
    if (command.register === WRITABLE.mctrlInput && (await this.leaveAutomaticInput(session)))
      ({ effect, reply } = await send());
    if (effect === "refused") {
      const status = reply ? statusOf(reply) : undefined;
      // Some cabinets may have taken it.
      if (status === 1 || status === 3) session.learn(unknown(Object.keys(effects)));
      session.recheck([name]);
      const cause =
        status === undefined ? "it had no effect" : (STATUS_TEXT[status] ?? `status ${unknownCode(status)}`);
      throw refused(`The unit refused ${label}: ${cause}.`);
    }
    this.stragglers.noteWrite(name);
    this.learn(session, effects);
    const isShown = command.decode && effect === "done" ? !reply || (await this.readBack(session, step)) : undefined;
    if (isShown === false)
      throw refused(`The unit took ${label}, but has ${JSON.stringify(session.state[name])}. It may lack that.`);
    if (!isShown) session.report.noteOnlyReceived();
    session.report.addSet({ [name]: value });
  }

  /** Says whether that had to be written. Until then, the unit may have ignored its input. */
  private async leaveAutomaticInput(session: Session): Promise<boolean> {
    if (!session.isOneWay && (await this.reader.isInputChosenByHand(session))) return false;
    const { effect } = await session.write({
      ...this.wire.write("input chosen by hand", WRITABLE.mctrlInputChoice, [CHOSEN_BY_HAND]),
      ...(session.isOneWay && { accepts: undefined }),
      reported: true,
      isPrerequisite: true,
      isInForce: () => this.reader.isInputChosenByHand(session),
    });
    if (effect === "refused") throw refused("The unit refused to stop choosing its input by itself.");
    return true;
  }

  /** The state after a step. Where one register holds the mode, black wins and the rest waits behind it. */
  private effectsOf({ state, purpose }: Session, { command, value }: Step<NovaStarCommand>): Values {
    const { name, register, kind } = command;
    const presets = this.model.writes.filter((each) => each.overrides?.(1).includes(name));
    const gone = [...(command.overrides?.(value) ?? []), ...presets.map((each) => each.name)];
    const sharing = this.model.writes.filter((each) => each.sharesRegister && each.register === register);
    const display = only(
      { blackout: purpose.isBlackWanted, freeze: false, testPattern: "off", ...state },
      sharing.map((each) => each.name),
    );
    return kind === "setting" ? { ...unknown(gone), ...display, [name]: value } : {};
  }

  private async readBack(session: Session, { command, value }: Step): Promise<boolean | undefined> {
    const shows = (): Promise<boolean | undefined> => session.shows({ [command.name]: value });
    let isShown = await shows();
    for (const ms of READ_BACK_PAUSES_MS) {
      // A later blackout has replaced it before it could be read.
      if (isShown === false && command.name === "blackout" && session.purpose.isOvertaken) return undefined;
      if (isShown === false) isShown = await session.line.pause(ms).then(shows);
    }
    // An MCTRL that goes on choosing its input by itself does not tell which.
    return session.state[command.name] === undefined ? undefined : isShown;
  }

  /** The signal is that of the input. */
  private learn(session: Session, values: Values): void {
    const switches = "input" in values && values.input !== session.state.input;
    session.learn({ ...values, ...(switches && { signal: undefined }) });
    if (switches) session.recheck(SIGNAL.keys);
  }
}

export const device: Device = {
  readsAssumed: false,
  decoder: () => new NovaStarDecoder(REPLY_START),
  driver: (model: Model, _address, settings, learnt) => new NovaStarDriver(model as NovaStarModel, settings, learnt),
  probe: () => readModelId(new NovaStarWire()),
  mismatchIn: (model, reply) => mismatchOf(model, modelIdOf(reply)),
};
