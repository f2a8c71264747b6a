import { encodeThirteen } from "../protocol/thirteen";

export const REFUSAL = Array<number>(9).fill(0xff);

/** The reply of the 13-byte family. Nothing comes back unless bit 7 of the command asks for it. */
export function replyTo(request: Buffer, parameters: readonly number[]): Buffer | undefined {
  const [type = 0, address = 0, command = 0] = request;
  return command & 0x80 ? encodeThirteen(type, address, [command, ...parameters]) : undefined;
}
