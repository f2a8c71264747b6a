// What the vendor document leaves open or has lost. Each is listed in docs/lvp615.md.
import { SATURATION_INPUTS } from "./codes";

/** Reported by owners. Port 7 is also the echo service, so only the link probe proves a unit. */
export const NETWORK = { port: 7, factoryHost: "192.168.1.8" };

/** "Off" closes PIP and text from the active mode too. If it does not, the refusal is reported. */
export const OVERLAY_OFF = 0x00;

/** Page 10 is cut off after HDMI; the rest follows the order of the saturation command. */
export const SATURATION_PAGE_ORDER = SATURATION_INPUTS;

/** The page that has lost its heading is the power-on record, the twin of the power-off record. */
export const POWER_ON_PAGE = 0x14;

/** Dates, times and the log period are plain binary numbers, not BCD. */
export const numberByte = (number: number): number => number;

/** A brightness of 0 is black. */
export const BLACK_AT_ZERO = ["brightness"];
