import { invalid } from "../../errors";
import type { Request } from "../../link/request";
import { type Frame, xor } from "../../protocol/frame";
import { hex, hexByte } from "../../protocol/hex";
import { type Checksum, ANSWER_BIT, encodeThirteen, FRAME_LENGTH, PARAMETER_COUNT } from "../../protocol/thirteen";
import type { WireSettings } from "../device";
import type { Write } from "../session";
import { BROADCAST } from "./settings";

export const READ_COMMAND = 0xfe;
const RECENT_WRITES = 4;

/** The nine parameters: index 0 is the vendor documents' BYT3. */
export const parametersOf = (frame: Frame): Buffer => frame.body.subarray(3);

export const isRefusal = (frame: Frame): boolean =>
  frame.body[3] === 0xff && parametersOf(frame).every((byte) => byte === 0xff);

export const isEchoOf = (sent: Buffer, frame: Frame): boolean =>
  sent.compare(frame.body, 0, frame.body.length, 0, FRAME_LENGTH - 1) === 0;

/** The echo or the refusal of a write, with the answer bit set or clear. */
function acknowledges(sent: Buffer, frame: Frame): boolean {
  const sameCommand = frame.body[1] === sent[1] && (frame.body.readUInt8(2) | ANSWER_BIT) === sent[2];
  return sameCommand && (parametersOf(frame).equals(sent.subarray(3, FRAME_LENGTH - 1)) || isRefusal(frame));
}

export const isRead = ([command = 0]: readonly number[]): boolean => (command | ANSWER_BIT) === READ_COMMAND;

/** The command and parameters of a `raw` value, which may be a whole pasted frame. */
export function rawContent(type: number, bytes: readonly number[]): number[] {
  if (bytes.length <= 1 + PARAMETER_COUNT) return [...bytes];
  if (bytes.length !== FRAME_LENGTH) {
    throw invalid(
      `raw: got ${bytes.length} bytes. Allowed: a command byte with up to 9 parameters, or a whole frame of 13.`,
    );
  }
  if (bytes[0] !== type)
    throw invalid(`raw: a whole frame for this model starts with ${hexByte(type)}; got ${hex(bytes.slice(0, 1))}.`);
  if (xor(bytes) !== 0 && bytes.at(-1) !== type) {
    throw invalid(`raw: the checksum is wrong. Allowed: the XOR of the first 12 bytes, or ${hexByte(type)}.`);
  }
  return bytes.slice(2, -1);
}

/** Type, address and command. A secret frame's checksum is hidden too, since it gives away part of the password. */
const HEADER_LENGTH = 3;

/** Builds the requests for one unit of the 13-byte family. */
export class ThirteenWire {
  private recentWrites: Buffer[] = [];
  /** Polls send the same few frames for months. */
  private readonly pageReads = new Map<number, Pick<Request, "bytes" | "label">>();

  constructor(
    private readonly type: number,
    readonly address: number,
    private readonly settings: WireSettings,
  ) {}

  /** A pasted frame must not be sent to another unit than the one it names. */
  rawContent(bytes: readonly number[]): number[] {
    if (bytes.length === FRAME_LENGTH && bytes[1] !== this.address) {
      throw invalid(
        `raw: the frame is for address ${bytes[1]}, but the message is for address ${this.address}. Make them agree.`,
      );
    }
    return rawContent(this.type, bytes);
  }

  write(label: string, [command = 0, ...parameters]: readonly number[]): Write {
    const answered = this.address !== BROADCAST && this.settings.replies !== "none";
    const bytes = this.encode([answered ? command | ANSWER_BIT : command & ~ANSWER_BIT, ...parameters]);
    this.recentWrites = [...this.recentWrites, bytes].slice(-RECENT_WRITES);
    const accepts = answered ? (frame: Frame) => acknowledges(bytes, frame) : undefined;
    return {
      label,
      bytes,
      address: this.address,
      headerLength: HEADER_LENGTH,
      kind: "write",
      operation: command & ~ANSWER_BIT,
      mayMeetBusyUnit: true,
      withoutAnswer: (toAll) =>
        encodeThirteen(
          this.type,
          toAll ? BROADCAST : this.address,
          [command & ~ANSWER_BIT, ...parameters],
          this.settings.extras.checksum as Checksum,
        ),
      reported: true,
      resend: true,
      accepts,
      isRefusal,
    };
  }

  /** A page's reply does not say what it answers, so it is any frame that is not known to be something else. */
  read(parameters: readonly number[], isOther: (frame: Frame, sent: Buffer) => boolean): Request {
    const [page = 0] = parameters;
    const known = parameters.length === 1 ? this.pageReads.get(page) : undefined;
    const { bytes, label } = known ?? {
      bytes: this.encode([READ_COMMAND, ...parameters]),
      label: `read page ${hexByte(page)}`,
    };
    if (!known && parameters.length === 1) this.pageReads.set(page, { bytes, label });
    return {
      label,
      bytes,
      address: this.address,
      headerLength: HEADER_LENGTH,
      kind: "read",
      resend: true,
      accepts: (frame) => frame.body[1] === this.address && !isOther(frame, bytes) && !this.isAcknowledgement(frame),
      isRefusal,
    };
  }

  /** A page's command byte is unspecified, so with the answer bit clear only parameters of its own mark a write's echo. */
  private isAcknowledgement(frame: Frame): boolean {
    if (this.recentWrites.length === 0) return false;
    const isDistinct =
      frame.body.readUInt8(2) >= ANSWER_BIT || (!isRefusal(frame) && parametersOf(frame).some(Boolean));
    return isDistinct && this.recentWrites.some((sent) => acknowledges(sent, frame));
  }

  encode(content: readonly number[]): Buffer {
    return encodeThirteen(this.type, this.address, content, this.settings.extras.checksum as Checksum);
  }
}
