import type { Request } from "../../link/request";
import type { Frame } from "../../protocol/frame";
import { hexByte } from "../../protocol/hex";
import { encodeOvp } from "../../protocol/ovp";
import type { Write } from "../session";
import { readLength } from "./assumptions";
import { decodeReply, type Register } from "./registers";

const UNIT = [0x00, 0xf1];
const PC = [0x10, 0xf0];
const VERSION = 0x10;
const CLASS_AND_COMMAND = [0x08, 0x00, 0x00, 0xb0];
const WRITE = 0x31;
const READ = 0x36;
/** Execute now, and the last frame of its kind. */
const EXECUTE = 0xc0;
/** Numbers from D0 up belong to the unit's own chips. */
const SEQUENCE_COUNT = 0xd0;
const AT = { sequence: 5, status: 10, subCommand: 11, registers: 12 };

export const statusOf = (reply: Frame): number => reply.body.readUInt8(AT.status);

export function registersOf({ body }: Frame): Register[] {
  const registers: Register[] = [];
  for (let at = AT.registers; at + 3 <= body.length; at += 3)
    registers.push([body.readUInt8(at), body.readUInt16LE(at + 1)]);
  return registers;
}

/** Builds an OVP's requests, and numbers them. */
export class OvpWire {
  private next = 0;

  constructor(private readonly isRolling: boolean) {}

  write(label: string, registers: readonly Register[]): Write {
    const triples = registers.flatMap(([address, value]) => [address, value & 0xff, value >> 8]);
    return {
      ...this.request(label, WRITE, [EXECUTE, ...triples]),
      hasAnonymousReply: true,
      operation: registers[0]?.[0] ?? 0,
    };
  }

  read(address: number, count: number): Request {
    return this.request(`read register ${hexByte(address)}${count > 1 ? ` ×${count}` : ""}`, READ, [
      address,
      ...readLength(count),
    ]);
  }

  private request(label: string, subCommand: number, data: readonly number[]): Request {
    const sequence = this.next;
    if (this.isRolling) this.next = (sequence + 1) % SEQUENCE_COUNT;
    return {
      label,
      address: 1,
      kind: subCommand === WRITE ? "write" : "read",
      resend: true,
      bytes: encodeOvp([...UNIT, ...PC, VERSION, sequence, ...CLASS_AND_COMMAND, subCommand, ...data]),
      accepts: ({ body }) =>
        body[0] === PC[0] && body[1] === PC[1] && body[AT.sequence] === sequence && body[AT.subCommand] === subCommand,
      isRefusal: (reply) => statusOf(reply) !== 0,
      decode: (reply) => decodeReply(registersOf(reply)),
    };
  }
}
