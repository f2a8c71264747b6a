// The vendor document breaks off before its read command. Each assumption is listed in docs/lbm808.md.

/** The read command is FE, as on the LVP615. A unit that ignores it stays controllable. */
export const READS_ARE_ASSUMED = true;

/** Any well-formed answer to this page, a refusal too, is a sign of life. It is never decoded. */
export const PROBE_PAGE = 0x00;

/** The picture is black when both of these are 0. */
export const BLACK_AT_ZERO = ["brightness", "contrast"];
