import type { Request } from "../../link/request";
import type { Frame } from "../../protocol/frame";
import { AT, REQUEST_START, withChecksum } from "../../protocol/novastar";
import type { Write } from "../session";
import type { Register, Target } from "./registers";

const COMPUTER = 0xfe;
export const STATUS = { done: 0, unreached: 1, badRequestSum: 2 };

export const statusOf = ({ body }: Frame): number => body.readUInt8(AT.status);

/** Undefined for a failed read, whose data are left over from an earlier one, and for one of another length. */
export function dataOf(reply: Frame, length: number): Buffer | undefined {
  const data = reply.body.subarray(AT.data);
  return statusOf(reply) === STATUS.done && data.length === length ? data : undefined;
}

/** Builds a unit's requests, and numbers them. */
export class NovaStarWire {
  constructor(private next = 0) {}

  read(label: string, target: Target, address: number, length: number): Request {
    return this.request(`read ${label}`, target, address, length);
  }

  write(label: string, { target, address }: Register, data: readonly number[]): Write {
    return { ...this.request(label, target, address, data.length, data), operation: address };
  }

  private request(
    label: string,
    { unit, type, port, index }: Target,
    address: number,
    length: number,
    data?: readonly number[],
  ): Request {
    const sequence = this.next;
    const header = Buffer.alloc(AT.data);
    this.next = (sequence + 1) & 0xff;
    header.set([...REQUEST_START, 0, sequence, COMPUTER, unit, type, port, index & 0xff, index >> 8, data ? 1 : 0]);
    header.writeUInt32LE(address, AT.register);
    header.writeUInt16LE(length, AT.length);
    return {
      label,
      address: 1,
      kind: data ? "write" : "read",
      resend: true,
      bytes: withChecksum(Buffer.concat([header, Buffer.from(data ?? [])])),
      // A reply does not always repeat the port that was asked.
      accepts: ({ body }) => body[AT.sequence] === sequence && body.readUInt32LE(AT.register) === address,
      isRefusal: (reply) => statusOf(reply) !== STATUS.done,
    };
  }
}
