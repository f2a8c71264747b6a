export interface Answer {
  /** Absent where the unit stays silent. */
  reply?: Buffer;
  /** How long the unit works before it replies. */
  delayMs?: number;
}
