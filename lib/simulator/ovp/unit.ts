import { encodeOvp, OvpDecoder } from "../../protocol/ovp";
import type { Answer } from "../answer";
import { isBefore, type Traits, withTraits } from "../traits";
import { buttonCode, type SimulatedUnit, type Simulation } from "../unit";

const HEADER = /^00f110f010..080000b0/;
const SOURCES = new Map([
  [0, "DP1"],
  [1, "DP2"],
  [2, "HDMI1"],
  [3, "HDMI2"],
  [4, "DVI1"],
  [5, "EXT"],
  [6, "VGA"],
  [7, "CVBS"],
  [9, "USB"],
]);
const [OK, BAD_VALUE, BAD_COMMAND] = [0, 1, 5];
const [LIVE, FIXED] = [8, 9];
const BITS = [0, 1, 2, 3, 4, 5, 6, 7];
const IN_USER_MODE = [0x06, 0x0a, 0x0b, 0x0c, 0x0d, 0x15, 0x1d];

export class SimulatedOvp implements SimulatedUnit {
  readonly inputs = [...SOURCES.values()];
  readonly registers = new Map([
    [0x06, 80],
    [0x0a, 0],
    [0x0b, 100],
    [0x0c, 100],
    [0x0d, 100],
    [0x15, 2],
    [0x1d, 4],
    [0x36, LIVE],
    [0x3c, 1],
    [0x5d, 1],
    [0x5e, 50],
  ]);
  /** By mode code. Every mode starts out saved, each with a picture of its own. */
  readonly userModes = new Map<number, Map<number, number>>();
  /** The source codes that this unit has sockets for. */
  sources = new Set(SOURCES.keys());
  isWindow2Open: boolean;
  reads: "answer" | "refuse" | "ignore" = "answer";

  traits: Traits = {};

  constructor(model: string) {
    this.isWindow2Open = model.endsWith("XL");
    for (let index = 0; index < 16; index++) {
      this.userModes.set(
        index < 8 ? index : index + 8,
        new Map([
          [0x15, index % 8],
          [0x06, 100 - 5 * index],
        ]),
      );
    }
  }

  restart(): void {
    for (const [address, value] of new SimulatedOvp("").registers) this.registers.set(address, value);
  }

  press(input: string): void {
    this.write(0x15, buttonCode(SOURCES, input));
  }

  handle(body: Buffer): Answer {
    if (!HEADER.test(body.toString("hex", 0, 10))) return {};
    if (this.traits.needsSequenceZero && body[5] !== 0) return {};
    const subCommand = body[10];
    const data = body.subarray(11);
    const answer = (status: number, addresses: number[] = []): Answer => {
      const triples = addresses.flatMap((address) => {
        const value = this.read(address);
        return [address, value & 0xff, value >> 8];
      });
      return {
        reply: encodeOvp([0x10, 0xf0, 0x00, 0xf1, ...body.subarray(4, 10), status, subCommand ?? 0, ...triples]),
      };
    };

    if (subCommand === 0x36 && data.length === 3 && this.reads !== "ignore") {
      if (this.reads === "refuse" || isBefore(this.traits.refusesReadsUntil)) return answer(BAD_COMMAND);
      const first = data.readUInt8(0);
      if (this.traits.deadPages?.includes(first)) return {};
      return answer(
        OK,
        Array.from({ length: Math.min(data.readUInt16LE(1), 256 - first) }, (_, index) => first + index),
      );
    }
    if (subCommand !== 0x31 || data[0] !== 0xc0 || data.length < 4 || data.length % 3 !== 1) return {};
    if (isBefore(this.traits.refusesWritesUntil)) return answer(BAD_COMMAND);
    for (let at = 1; at < data.length; at += 3) {
      const address = data.readUInt8(at);
      const status = this.traits.ignored?.includes(address) ? OK : this.write(address, data.readUInt16LE(at + 1));
      if (status !== OK) return withTraits(this.traits, address, answer(status, status === BAD_VALUE ? [address] : []));
    }
    return withTraits(this.traits, data.readUInt8(1), answer(OK));
  }

  /** The two mode registers also tell which modes are saved. */
  private read(address: number): number {
    const saved = (firstCode: number): number =>
      BITS.reduce((bits, bit) => bits | (Number(this.userModes.has(firstCode + bit)) << bit), 0);
    if (address === 0x35) return saved(0x10);
    return (this.registers.get(address) ?? 0) | (address === 0x36 ? saved(0) << 8 : 0);
  }

  private write(address: number, value: number): number {
    if (address === 0x35) return this.store(value & 0xff, 0x10);
    if (address === 0x36) return (value & 0xff) === 0xff ? this.store(value >> 8, 0) : this.recall(value);
    const status = this.check(address, value);
    if (status !== OK) return status;
    this.registers.set(address, value);
    if (IN_USER_MODE.includes(address) || this.traits.leavesModeOnAnyWrite) this.registers.set(0x36, LIVE);
    return OK;
  }

  private check(address: number, value: number): number {
    const isLevel = value >= 1 && value <= 100;
    const unless = (isFine: boolean, status = BAD_VALUE): number => (isFine ? OK : status);
    switch (address) {
      case 0x15:
        return unless(this.sources.has(value), BAD_COMMAND);
      case 0x1d:
        return unless(this.sources.has(value) && this.isWindow2Open, BAD_COMMAND);
      case 0x06:
        return unless(isLevel);
      case 0x0b:
      case 0x0c:
      case 0x0d:
        return unless(isLevel && this.registers.get(0x0a) === 0);
      case 0x5e:
        return unless(isLevel && this.registers.get(0x5d) === 1);
      case 0x3c:
      case 0x5d:
        return unless(value <= 1);
      default:
        return unless(this.registers.has(address), BAD_COMMAND);
    }
  }

  private recall(code: number): number {
    const saved =
      code === FIXED
        ? new Map([
            [0x06, 80],
            [0x15, 2],
          ])
        : this.userModes.get(code);
    if (!saved) return BAD_VALUE;
    for (const [address, value] of saved) this.registers.set(address, value);
    this.registers.set(0x36, code);
    return OK;
  }

  /** A lone set bit saves its mode, and a lone clear bit erases it. */
  private store(bits: number, firstCode: number): number {
    for (const bit of BITS) {
      if (bits === 1 << bit)
        this.userModes.set(
          firstCode + bit,
          new Map(IN_USER_MODE.map((address) => [address, this.registers.get(address) ?? 0])),
        );
      else if (bits === (0xff ^ (1 << bit))) this.userModes.delete(firstCode + bit);
      else continue;
      if (this.traits.overwritesBitmap)
        for (const other of BITS) if (!(bits & (1 << other))) this.userModes.delete(firstCode + other);
      return OK;
    }
    return BAD_VALUE;
  }
}

export const simulation: Simulation = {
  decoder: () => new OvpDecoder(),
  unit: (model) => new SimulatedOvp(model),
};
