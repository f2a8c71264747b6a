// The vendor document breaks off before its read command. These checks find out the rest from a real unit.
import type { Request } from "../../link/request";
import { blackCheck, COMMAND_CHECKS } from "../checks/commands";
import { findInput, inputsOf, isOnInput } from "../checks/eyes";
import { closingOverlays, socketsCheck } from "../checks/inputs";
import { differs, type Finding, Skip, skipped, type UnitCheck, type UnitUnderCheck, works } from "../checks/unit-check";
import type { WireSettings } from "../device";
import { CHECKSUMS, checksumCheck, takesOnly, withChecksum } from "../thirteen/checksum-check";
import { isRefusal, parametersOf, ThirteenWire } from "../thirteen/wire";
import { PROBE_PAGE } from "./assumptions";
import { ADDRESS, TYPE } from "./catalogue";

const PAGE_COUNT = 256;
/** Several times what a read takes at 9600 baud, and all the pages are through in 40 s. */
const PAGE_WAIT_MS = 150;

const pageRead = (settings: WireSettings, page: number): Request =>
  new ThirteenWire(TYPE, ADDRESS, settings).read([page], () => false);

/** Three levels, two switches, and a backlight that is never 0. */
const looksLikePicture = (bytes: Buffer): boolean =>
  [100, 100, 100, 1, 1, 100].every((most, at) => bytes.readUInt8(at) <= most) && bytes[5] !== 0;

/** By page: its bytes, or undefined for a refusal. A silent page is absent. */
async function readPages(unit: UnitUnderCheck, pages: Iterable<number>): Promise<Map<number, Buffer | undefined>> {
  const found = new Map<number, Buffer | undefined>();
  let waitMs: number | undefined;
  for (const page of pages) {
    const { reply, ms } = await unit.exchange(pageRead(unit.settings, page), waitMs);
    if (reply) found.set(page, isRefusal(reply) ? undefined : parametersOf(reply));
    waitMs = Math.max(waitMs ?? PAGE_WAIT_MS, reply ? 2 * ms : 0);
  }
  return found;
}

/** Only a switch can show that a unit which ignores reads has understood us. */
async function findChecksumBySwitching(unit: UnitUnderCheck): Promise<Finding> {
  await findInput(unit);
  const input = inputsOf(unit.model).find((each) => each !== unit.before.input) ?? "";
  for (const checksum of CHECKSUMS) {
    unit.useSettings(withChecksum(unit.settings, checksum));
    const attempt = await unit.send({ ...closingOverlays(unit), input });
    attempt.mayBeLacking = true;
    if (!attempt.isAcknowledged && !(await unit.ask(isOnInput(input)))) {
      attempt.isMisspoken = true;
      continue;
    }
    if (!attempt.isAcknowledged) unit.useSettings({ replies: "none" });
    return checksum === "xor" ? works("It takes the XOR checksum.", { checksum }) : takesOnly(unit, checksum);
  }
  return differs("The unit takes neither checksum. Check the cable and the baud rate.");
}

const PICTURE_PAGE: UnitCheck = {
  id: "picturePage",
  assumes: "The read command is `FE`, as on the LVP615, and one page has the picture settings.",
  otherwise:
    "The state is only what the unit has acknowledged. One that ignores reads is offline until its first command, and an outage shows only when a command fails.",
  how: "Reads every page, dims a little, and sees which follows",
  isAboutReading: true,
  async run(unit) {
    const usePage = (picturePage?: number): void =>
      unit.useSettings({ extras: { ...unit.settings.extras, picturePage } });
    usePage();
    const before = await readPages(unit, Array(PAGE_COUNT).keys());
    const answering = [...before].flatMap(([page, bytes]) => (bytes ? [{ page, bytes }] : []));
    if (answering.length === 0) return differs(`The unit ${before.size > 0 ? "refuses" : "ignores"} reads.`);
    const likely = answering.filter(({ bytes }) => looksLikePicture(bytes));
    const guess = likely.find(({ bytes }) => bytes[0] === unit.before.brightness) ?? likely[0];
    if (!guess)
      return differs(
        `No page looks like the picture's. These answer: ${answering.map(({ page }) => page).join(", ")}.`,
      );
    const brightness = guess.bytes.readUInt8(0);
    if (brightness === 0) throw new Skip("The wall seems to be black. Light it first.");

    unit.remember({ brightness });
    await unit.send({ brightness: brightness - 1 });
    const after = await readPages(
      unit,
      likely.map(({ page }) => page),
    );
    const found = likely.find(({ page, bytes }) => after.get(page)?.[0] !== bytes[0] && after.get(page));
    if (!found) return differs("No page followed a change of the brightness.");
    unit.remember({ brightness: found.bytes[0] });
    usePage(found.page);
    const offers = { picturePage: found.page };
    if (before.has(PROBE_PAGE)) return works(`It is page ${found.page}.`, offers);
    return differs(
      `It is page ${found.page}. Page 00 does not answer, so the unit is offline without that setting.`,
      offers,
    );
  },
};

const PIP_POSITIONS: UnitCheck = {
  id: "pipPositions",
  assumes: "The PIP positions are the codes 0 to 3. Only 0, bottom right, is documented, so the others have no names.",
  otherwise: "The unit refuses.",
  how: "Sends each, if a flow has set the position before",
  async run(unit) {
    if (unit.before.pip !== "pip") return skipped("Open the PIP from a flow first, with a `pipPosition`.");
    const refused: number[] = [];
    for (const pipPosition of [1, 2, 3]) if ((await unit.send({ pipPosition })).isRefused) refused.push(pipPosition);
    return refused.length > 0 ? differs(`It refuses ${refused.join(", ")}.`) : works();
  },
};

export const checks: readonly UnitCheck[] = [
  checksumCheck((_unit, settings) => pageRead(settings, PROBE_PAGE), findChecksumBySwitching),
  PICTURE_PAGE,
  socketsCheck(),
  PIP_POSITIONS,
  blackCheck("A brightness and contrast of 0 are black.", "`blackout` only dims the wall."),
  ...COMMAND_CHECKS,
];
