export const hexByte = (byte: number): string => byte.toString(16).toUpperCase().padStart(2, "0");

export const hex = (bytes: Iterable<number>): string => Array.from(bytes, hexByte).join(" ");

/** How a code that no vendor table lists is reported. */
export const unknownCode = (code: number): string => `unknown (0x${hexByte(code)})`;
