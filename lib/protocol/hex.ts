export const hexByte = (byte: number): string => byte.toString(16).toUpperCase().padStart(2, "0");

const HEX_BYTES = Array.from({ length: 256 }, (_, byte) => hexByte(byte));

export function hex(bytes: ArrayLike<number>): string {
  let text = "";
  for (let index = 0; index < bytes.length; index++) text += `${index > 0 ? " " : ""}${HEX_BYTES[bytes[index] ?? 0]}`;
  return text;
}

/** How a code that no vendor table lists is reported. */
export const unknownCode = (code: number): string => `unknown (0x${hexByte(code)})`;
