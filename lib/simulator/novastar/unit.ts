import { AT, NovaStarDecoder, REPLY_START, REQUEST_START, withChecksum } from "../../protocol/novastar";
import type { Answer } from "../answer";
import { isBefore, type Traits, withTraits } from "../traits";
import { buttonCode, type SimulatedUnit, type Simulation } from "../unit";

const inOrder = (...names: string[]): Map<number, string> => new Map(names.entries());
const MCTRL_SOCKETS = new Map([
  [0x58, "DVI"],
  [0x05, "HDMI"],
  [0x01, "SDI"],
  [0x5f, "DP"],
]);
const VX4S_SOCKETS = new Map([
  [0xa0, "HDMI"],
  [0x10, "DVI"],
  [0x01, "VGA1"],
  [0x02, "VGA2"],
  [0x71, "CVBS1"],
  [0x72, "CVBS2"],
  [0x40, "SDI"],
  [0x90, "DP"],
]);

interface Kind {
  id: number;
  sockets: Map<number, string>;
  input?: number;
  preset?: number;
  /** Its other registers on the sending card, as it starts. */
  others?: [number, number[]][];
}

const VX = { input: 0x13020012, preset: 0x13510100, others: [[0x13000004, [3, 0]]] } satisfies Partial<Kind>;
const KINDS: Readonly<Record<string, Kind>> = {
  MCTRL300: { id: 0x0001, sockets: new Map() },
  MCTRL500: { id: 0x0101, sockets: MCTRL_SOCKETS, input: 0x02000023 },
  MCTRL600: { id: 0x1101, sockets: MCTRL_SOCKETS, input: 0x02000023 },
  MCTRL660: { id: 0x1101, sockets: MCTRL_SOCKETS, input: 0x02000023 },
  VX4S: {
    id: 0x6106,
    sockets: VX4S_SOCKETS,
    input: 0x0220002d,
    preset: 0x02200070,
    others: [
      [0x02200050, [0]],
      [0x02200030, [0]],
    ],
  },
  VX600: { id: 0x620e, sockets: inOrder("HDMI1", "HDMI2", "DVI", "SDI", "OPT1", "OPT2", "MOSAIC"), ...VX },
  VX1000: { id: 0x620c, sockets: inOrder("HDMI1", "HDMI2", "DVI1", "DVI2", "SDI", "OPT1", "OPT2", "MOSAIC"), ...VX },
};

const BRIGHTNESS = 0x02000001;
const [BLACKOUT, PATTERN, FREEZE] = [0x02000100, 0x02000101, 0x02000102];
const [INPUT_CHOICE, BY_HAND] = [0x02000022, 0x5a];
const SAVE = 0x01000011;
const FACTORY_RESET = 0x01000002;
const [DONE, UNREACHED] = [0, 1];
const ALL_CARDS = 0xff;

export class SimulatedCabinet {
  voltage = 4.3;
  /** What it starts with. */
  flash = new Map([
    [BRIGHTNESS, 128],
    [BLACKOUT, 0],
    [PATTERN, 0],
    [FREEZE, 0],
  ]);
  settings = new Map(this.flash);

  private hasPower = true;

  constructor(public temperature: number) {}

  get isOn(): boolean {
    return this.hasPower;
  }

  set isOn(isOn: boolean) {
    if (isOn && !this.hasPower) this.settings = new Map(this.flash);
    this.hasPower = isOn;
  }

  read(register: number): number[] | undefined {
    const { temperature, voltage } = this;
    if (register === 0) return [0x21, 0x46];
    if (register === 0x0a000000)
      return [temperature < 0 ? 0x81 : 0x80, Math.abs(2 * temperature), 0, 0x80 | Math.round(10 * voltage)];
    const value = this.settings.get(register);
    return value === undefined ? undefined : [value];
  }
}

export class SimulatedNovaStar implements SimulatedUnit {
  readonly inputs: readonly string[];
  traits: Traits = {};
  modelId: number;
  input = 0;
  /** An MCTRL picks its input itself. It keeps what is written for the input, and reads that back. */
  isAutomatic = false;
  /** A read for a port from this one up gets no answer, as a port that the card lacks may give none. */
  silentFromPort = Infinity;
  hasSignal = true;
  registers = new Map<number, number[]>();
  ports: SimulatedCabinet[][] = [];
  /** The sending cards behind it in a chain. */
  chained: SimulatedNovaStar[] = [];
  flashWrites = 0;
  factoryResets = 0;

  private readonly kind: Kind;
  private inputWhileAutomatic: number | undefined;
  /** A failed read, and one of a missing register, give what the last one left here. */
  private leftOver: number[] = [];

  constructor(model: string) {
    this.kind = KINDS[model] as Kind;
    [this.modelId, this.inputs] = [this.kind.id, [...this.kind.sockets.values()]];
    this.build([6, 6]);
    this.restart();
  }

  get isCabinetOut(): boolean {
    return this.ports.flat().at(-1)?.isOn === false;
  }

  set isCabinetOut(isOut: boolean) {
    for (const last of this.ports.flat().slice(-1)) last.isOn = !isOut;
  }

  /** Gives each port this many cabinets. */
  build(counts: readonly number[]): void {
    this.ports = counts.map((length, port) =>
      Array.from({ length }, (_, index) => new SimulatedCabinet(35 + ((port + index) % 7) / 2)),
    );
  }

  restart(): void {
    [this.input = 0] = this.kind.sockets.keys();
    this.registers = new Map(this.kind.others);
    for (const cabinet of this.ports.flat()) cabinet.settings = new Map(cabinet.flash);
    for (const card of this.chained) card.restart();
  }

  press(input: string): void {
    this.input = buttonCode(this.kind.sockets, input);
  }

  setSignal(present: boolean): void {
    this.hasSignal = present;
  }

  /** A frame for all cards is answered once, by the first. One for a card that is not there gets no answer. */
  handle(body: Buffer): Answer {
    const place = body.readUInt8(AT.destination);
    if (place === ALL_CARDS) for (const card of this.chained) card.obey(body);
    const card = place === ALL_CARDS || place === 0 ? this : this.chained[place - 1];
    return card?.obey(body) ?? {};
  }

  private obey(body: Buffer): Answer {
    const [register, length] = [body.readUInt32LE(AT.register), body.readUInt16LE(AT.length)];
    const cabinets =
      body[AT.type] === 1 ? this.cabinetsAt(body.readUInt8(AT.port), body.readUInt16LE(AT.index)) : undefined;
    const isWrite = body[AT.isWrite] === 1;
    if (cabinets && !isWrite && body.readUInt8(AT.port) >= this.silentFromPort) return {};
    const isStarting = isBefore(isWrite ? this.traits.refusesWritesUntil : this.traits.refusesReadsUntil);
    // A write to all gets its acknowledgement whoever hears it.
    const status = isStarting || (cabinets?.length === 0 && body.readUInt16LE(AT.index) !== 0xffff) ? UNREACHED : DONE;
    if (status === DONE && isWrite) this.write(cabinets, register, [...body.subarray(AT.data)]);
    else if (status === DONE)
      this.leftOver = (cabinets ? cabinets[0]?.read(register) : this.read(register)) ?? this.leftOver;

    const data = Array.from({ length: isWrite ? 0 : length }, (_, at) => this.leftOver[at] ?? 0);
    const reply = Buffer.from([...body.subarray(0, AT.data), ...data]);
    reply.set([
      ...REPLY_START,
      status,
      body.readUInt8(AT.sequence),
      body.readUInt8(AT.destination),
      body.readUInt8(AT.source),
    ]);
    reply.writeUInt16LE(data.length, AT.length);
    if (isWrite) return withTraits(this.traits, register, { reply: withChecksum(reply) });
    return this.traits.deadPages?.includes(register) ? {} : { reply: withChecksum(reply) };
  }

  /** A dead cabinet cuts off those behind it. */
  private cabinetsAt(port: number, index: number): SimulatedCabinet[] {
    return (port === 0xff ? this.ports : this.ports.slice(port, port + 1)).flatMap((chain) => {
      const dead = chain.findIndex(({ isOn }) => !isOn);
      const reached = dead < 0 ? chain : chain.slice(0, dead);
      return index === 0xffff ? reached : reached.slice(index, index + 1);
    });
  }

  private read(register: number): number[] | undefined {
    if (register === 2) return [this.modelId & 0xff, this.modelId >> 8];
    if (this.kind.preset) return undefined;
    if (register === 0x02000017 || register === 0x0200004d)
      return [this.hasSignal ? (register === 0x02000017 ? 1 : 0x7f) : 0];
    if (register === INPUT_CHOICE) return [this.isAutomatic ? 0 : BY_HAND];
    return register === this.kind.input ? [this.inputWhileAutomatic ?? this.input] : undefined;
  }

  /** What it lacks is acknowledged all the same. */
  private write(cabinets: SimulatedCabinet[] | undefined, register: number, data: number[]): void {
    const { sockets, input, preset } = this.kind;
    const [value = 0] = data;
    if (this.traits.ignored?.includes(register)) return;
    if (cabinets && register === SAVE) this.flashWrites++;
    for (const cabinet of cabinets ?? []) {
      if (register === SAVE) cabinet.flash = new Map(cabinet.settings);
      else if (cabinet.settings.has(register)) cabinet.settings.set(register, value);
    }
    if (cabinets) return;
    if (register === FACTORY_RESET) this.factoryResets++;
    else if (register === INPUT_CHOICE) [this.isAutomatic, this.inputWhileAutomatic] = [value !== BY_HAND, undefined];
    else if (register === input && this.isAutomatic) this.inputWhileAutomatic = value;
    else if (register === input && sockets.has(value)) this.input = value;
    else if (register === preset) this.input = [...sockets.keys()][value % sockets.size] ?? 0;
    else if (this.registers.has(register)) this.registers.set(register, data);
  }
}

export const simulation: Simulation = {
  decoder: () => new NovaStarDecoder(REQUEST_START),
  unit: (model) => new SimulatedNovaStar(model),
};
