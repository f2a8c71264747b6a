// Reads who the unit is, and what it shows.
import { invalid, refused, SilenceError } from "../../errors";
import type { Request } from "../../link/request";
import type { Frame } from "../../protocol/frame";
import type { Value } from "../../values/value";
import type { Model } from "../device";
import type { Session } from "../session";
import { type Cabinets, isCabinet } from "./cabinets";
import { NOVASTAR_MODELS, type NovaStarCommand, type NovaStarModel } from "./catalogue";
import {
  cabinetAt,
  CHOSEN_BY_HAND,
  isOfCabinets,
  READABLE,
  SENDING_CARD,
  SIGNAL_BITS,
  type Target,
  WRITABLE,
} from "./registers";
import { dataOf, type NovaStarWire } from "./wire";

/** The brightness and the four colour gains are one field. */
const BRIGHTNESS_LENGTH = 5;
const BETWEEN_SEARCHES_MS = 2000;

export const lengthOf = ({ register }: NovaStarCommand): number =>
  register === WRITABLE.brightness ? BRIGHTNESS_LENGTH : 1;

export const readModelId = (wire: NovaStarWire): Request => wire.read("model id", SENDING_CARD, READABLE.modelId, 2);
export const modelIdOf = (reply: Frame): number | undefined => dataOf(reply, 2)?.readUInt16LE();
const idText = (id: number): string => id.toString(16).toUpperCase().padStart(4, "0");

/** Undefined where the id is the model's own. */
export function mismatchOf(model: Model, id: number | undefined): string | undefined {
  if (id === undefined) return "The unit does not tell its model id, so nothing is written to it.";
  const names = NOVASTAR_MODELS.filter(({ ids }) => ids.includes(id)).map(({ name }) => name);
  if (names.includes(model.name)) return undefined;
  const found = names.length > 0 ? `that of the ${names.join(" or ")}` : "that of no supported model";
  return `The unit's model id is ${idText(id)}, ${found}, but the processor is set to ${model.name}. Nothing is written to it.`;
}

export class Reader {
  private id: number | undefined;
  /** The cabinet that stands for the wall. */
  private cabinet: Target | undefined;
  private searchPort = 0;
  private searchedAt = -Infinity;

  constructor(
    private readonly model: NovaStarModel,
    private readonly wire: NovaStarWire,
    private readonly cabinets: Cabinets,
  ) {}

  get isOwnModel(): boolean {
    return this.id !== undefined && this.model.ids.includes(this.id);
  }

  get standIn(): Target | undefined {
    return this.cabinet;
  }

  reset(): void {
    [this.id, this.cabinet, this.searchPort, this.searchedAt] = [undefined, undefined, 0, -Infinity];
  }

  async identify(session: Session): Promise<boolean> {
    const id = modelIdOf(await session.ask(readModelId(this.wire)));
    if (id === undefined) return false;
    const mismatch = mismatchOf(this.model, id);
    if (mismatch && id !== this.id) session.report.warn(mismatch);
    this.id = id;
    session.learn({ otherModel: mismatch && idText(id) });
    return true;
  }

  /** Registers mean other things on other models. A unit that never answers is taken at the form's word. */
  async checkModel(session: Session): Promise<void> {
    if (this.isOwnModel || session.isOneWay) return;
    if (!(await this.identify(session))) await this.identify(session);
    const mismatch = mismatchOf(this.model, this.id);
    if (mismatch) throw this.id === undefined ? refused(mismatch) : invalid(mismatch);
  }

  /** Undefined where it cannot be read just now. */
  async setting(session: Session, command: NovaStarCommand): Promise<Value | undefined> {
    const { name, register } = command;
    const length = lengthOf(command);
    for (let tries = 0; tries < 2; tries++) {
      const target = isOfCabinets(register) ? await this.findCabinet(session) : SENDING_CARD;
      const byte = target && (await this.byte(session, name, target, register.address, length));
      if (byte !== undefined || !target) return byte === undefined ? undefined : command.decode?.(byte);
      if (target === this.cabinet) this.cabinet = undefined;
    }
    return undefined;
  }

  /** Whether an MCTRL's input register says what it shows. */
  async isInputChosenByHand(session: Session): Promise<boolean> {
    const { target, address } = WRITABLE.mctrlInputChoice;
    return (await this.byte(session, "input choice", target, address, 1)) === CHOSEN_BY_HAND;
  }

  /** One cabinet's own value. Undefined where it does not answer. */
  async settingOf(session: Session, command: NovaStarCommand, cabinet: Target): Promise<Value | undefined> {
    const length = lengthOf(command);
    const read = this.wire.read(command.name, cabinet, command.register.address, length);
    const request = { ...read, optional: true, wasAnswered: true };
    try {
      const byte = dataOf(await session.ask(request), length)?.[0];
      return byte === undefined ? undefined : command.decode?.(byte);
    } catch (error) {
      if (error instanceof SilenceError) return undefined;
      throw error;
    }
  }

  async signal(session: Session): Promise<boolean | undefined> {
    const { input = this.model.writes.some(({ name }) => name === "input") ? undefined : "DVI" } = session.state;
    const bit = typeof input === "string" ? SIGNAL_BITS[input] : undefined;
    if (input !== "DVI" && bit === undefined) return undefined;
    const byte = await this.byte(
      session,
      "signal",
      SENDING_CARD,
      bit === undefined ? READABLE.dviSignal : READABLE.signals,
      1,
    );
    return byte === undefined ? undefined : ((byte >> (bit ?? 0)) & 1) === 1;
  }

  private async byte(
    session: Session,
    label: string,
    target: Target,
    address: number,
    length: number,
  ): Promise<number | undefined> {
    return dataOf(await session.ask(this.wire.read(label, target, address, length)), length)?.[0];
  }

  /** The sending card's own copy of a setting can be wrong, and any port may be empty. */
  private async findCabinet(session: Session): Promise<Target | undefined> {
    const answers = async (target: Target): Promise<boolean> =>
      isCabinet(await session.ask({ ...this.wire.read("cabinet id", target, READABLE.cabinetId, 2), optional: true }));
    if (this.cabinet) return this.cabinet;
    const { working } = this.cabinets;
    if (working && (await answers(working))) return (this.cabinet = working);
    if (performance.now() - this.searchedAt < BETWEEN_SEARCHES_MS) return undefined;
    while (!this.cabinet && this.searchPort < this.model.ports) {
      const first = cabinetAt(this.searchPort, 0);
      if (await answers(first)) this.cabinet = first;
      this.searchPort++;
    }
    this.searchPort = 0;
    if (!this.cabinet) this.searchedAt = performance.now();
    return this.cabinet;
  }
}
