/** With the start and stop bits of 8N1. */
const BITS_PER_BYTE = 10;

export const wireTimeMs = (bytes: number, baudRate: number): number => (1000 * BITS_PER_BYTE * bytes) / baudRate;
