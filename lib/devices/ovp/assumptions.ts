// What the vendor document leaves open. Each is listed in docs/ovp.md.

/** Every writable register can be read. A unit that refuses or ignores reads stays controllable. */
export const READS_ARE_ASSUMED = true;

/** A read's length counts registers, not bytes. Values are taken by the addresses in the reply either way. */
export const readLength = (registers: number): number[] => [registers & 0xff, registers >> 8];

/** Modes 9 to 16 are saved and cleared by the bit rule of modes 1 to 8, in the low byte, with a high byte of 0. */
export const upperModeWord = (bits: number): number => bits;
