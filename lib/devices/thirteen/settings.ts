import { choice } from "../../values/param";
import type { ExtraSetting } from "../device";

export const BROADCAST = 0;
export const CHECKSUM: ExtraSetting = { param: choice(["xor", "fixed"]), usual: "xor" };
