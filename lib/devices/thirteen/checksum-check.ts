import type { Request } from "../../link/request";
import type { Checksum } from "../../protocol/thirteen";
import { isAnswered } from "../checks/pages";
import { differs, type Finding, type UnitCheck, type UnitUnderCheck, works } from "../checks/unit-check";
import type { WireSettings } from "../device";

export const CHECKSUMS: readonly Checksum[] = ["xor", "fixed"];

export const withChecksum = (settings: WireSettings, checksum: Checksum): WireSettings => ({
  ...settings,
  extras: { ...settings.extras, checksum },
});

export function takesOnly(unit: UnitUnderCheck, checksum: Checksum): Finding {
  unit.useSettings(withChecksum(unit.settings, checksum));
  return differs(`It takes only the ${checksum} checksum.`, { checksum });
}

/** `withoutReads` goes on where the probe is answered with neither. */
export const checksumCheck = (
  probe: (unit: UnitUnderCheck, settings: WireSettings) => Request,
  withoutReads: (unit: UnitUnderCheck) => Finding | Promise<Finding>,
): UnitCheck => ({
  id: "checksum",
  assumes: "The unit takes both of the document's checksums.",
  otherwise: "It is silent to one of them. Set Checksum to the other.",
  how: "Asks the unit with each",
  isAboutReading: true,
  async run(unit) {
    const taken: Checksum[] = [];
    for (const checksum of CHECKSUMS)
      if (await isAnswered(unit, probe(unit, withChecksum(unit.settings, checksum)))) taken.push(checksum);
    const [first, second] = taken;
    if (!first) return withoutReads(unit);
    return second ? works() : takesOnly(unit, first);
  },
});
