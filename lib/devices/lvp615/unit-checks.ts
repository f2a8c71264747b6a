// What the vendor document leaves open, and how a real unit is asked about it.
import type { Request } from "../../link/request";
import { hexByte } from "../../protocol/hex";
import { fieldsOf, only, same, type Values } from "../../values/value";
import { blackCheck, COMMAND_CHECKS } from "../checks/commands";
import { closingOverlays, socketsCheck } from "../checks/inputs";
import { readAll } from "../checks/pages";
import { type Attempt, differs, Skip, skipped, type UnitCheck, type UnitUnderCheck, works } from "../checks/unit-check";
import { nameOf } from "../common";
import { checksumCheck } from "../thirteen/checksum-check";
import { isRefusal, parametersOf, ThirteenWire } from "../thirteen/wire";
import { NETWORK, POWER_ON_PAGE } from "./assumptions";
import { probeOf } from "./client";
import { MODES, PAGE, TYPE } from "./codes";
import { InputCodes, subCodeOf } from "./input-codes";
import { decodePage, decodeRecord, PAGES } from "./pages";

const ROUTING = ["input", "pip", "pipInput", "text", "textInput"];

const wireOf = ({ address, settings }: UnitUnderCheck): ThirteenWire => new ThirteenWire(TYPE, address, settings);
const pageRead = (unit: UnitUnderCheck, ...parameters: number[]): Request => wireOf(unit).read(parameters, () => false);

async function readPage(unit: UnitUnderCheck, ...parameters: number[]): Promise<Buffer | undefined> {
  const { reply } = await unit.exchange(pageRead(unit, ...parameters));
  return reply && !isRefusal(reply) ? parametersOf(reply) : undefined;
}

/** One that shares no decoder with the programme, so that the second channel can show it. */
const secondInput = ({ before }: UnitUnderCheck): string => (before.input === "HDMI" ? "DVI" : "HDMI");

const troubleOf = ({ name, failure, isShown }: Attempt): string | undefined =>
  failure ?? (isShown === false ? `The unit took ${name}, but did not show it.` : undefined);

/** The routing that a status page means under a table of codes. In TAKE mode, the second channel is the preview. */
function routingIn(status: Buffer, inputCodes: Values[string]): Values {
  const codes = new InputCodes({ inputCodes });
  const state = decodePage(PAGE.status, status, {}, codes);
  const isTake = typeof state.mode === "string" && state.mode.startsWith("unknown");
  const preview = isTake ? { pip: "off", text: false, preview: codes.nameOf(subCodeOf(status)) } : {};
  return { ...Object.fromEntries(ROUTING.map((key) => [key, state[key]])), ...preview };
}

const INPUT_CODES: UnitCheck = {
  id: "inputCodes",
  assumes: "Page `00` codes the inputs as the input command does, and not as page `05`.",
  otherwise:
    "The driver learns the table from the unit. Until then, a code that could be two inputs is left out of the state, and a capture asks for one switch first. A third table would read wrong.",
  how: "Switches once, and reads the code",
  async run(unit) {
    const status = await readPage(unit, PAGE.status);
    if (!status) return skipped("The unit does not tell its status.");
    // The code of the present input may mean two. What it did mean is known after the switch.
    unit.remember(routingIn(status, unit.traits.inputCodes ?? "command"));
    const attempt = await unit.send({ ...closingOverlays(unit), input: secondInput(unit) });
    const { inputCodes } = unit.traits;
    if (inputCodes) unit.remember(routingIn(status, inputCodes));
    const trouble = troubleOf(attempt);
    if (trouble ?? !inputCodes) return differs(trouble ?? "The switch did not show which codes it uses.");
    return inputCodes === "command" ? works() : differs("It uses the codes of page 05. The driver has learnt that.");
  },
};

const TAKE_MODE: UnitCheck = {
  id: "takeMode",
  assumes: "Page `00` has a code of its own for TAKE mode, and then shows the preview as the second channel.",
  otherwise:
    "The driver learns the code at the first preview. If it is another mode's, the driver tests that by asking to leave TAKE mode, and keeps to the preview that was acknowledged.",
  how: "Previews an input, and takes it",
  async run(unit) {
    const preview = secondInput(unit);
    const trouble =
      troubleOf(await unit.send({ ...closingOverlays(unit), preview }, {})) ??
      troubleOf(await unit.send({ take: true }, { input: preview })) ??
      troubleOf(await unit.send({ preview: "DP" }, {}));
    const { takeModeCode: code, showsPreview } = unit.traits;
    if (trouble ?? typeof code !== "number") return differs(trouble ?? "The unit did not tell its mode.");
    const [text, mode] = [`TAKE mode has the code ${hexByte(Number(code))}`, nameOf(MODES, Number(code))];
    if (mode in MODES) return differs(`${text}, like the ${mode} mode.`);
    return showsPreview ? works(`${text}.`) : differs(`${text}, but the preview is not told.`);
  },
};

const OVERLAYS: UnitCheck = {
  id: "overlays",
  assumes: '"Off" closes PIP and text while they show.',
  otherwise: "The refusal is reported.",
  how: "Opens and closes each",
  async run(unit) {
    const input = secondInput(unit);
    const closing = closingOverlays(unit);
    const messages: Values[] = [{ pipInput: input }, { pip: "off" }, { textInput: input }, { text: false }];
    for (const values of Object.keys(closing).length > 0 ? [closing, ...messages] : messages) {
      const trouble = troubleOf(await unit.send(values));
      if (trouble) return differs(trouble);
    }
    return works();
  },
};

const SATURATION_PAGE: UnitCheck = {
  id: "saturationPage",
  assumes: "Page `10` goes on with DVI, DP, EXT and YPBPR.",
  otherwise: "Those inputs' saturation reads wrong.",
  how: "Changes one at a time, and reads the page",
  async run(unit) {
    const read = async (): Promise<Values> => fieldsOf((await unit.read(["saturationByInput"])).saturationByInput);
    let last = await read();
    for (const input of ["DVI", "DP", "EXT", "YPBPR"]) {
      const original = last[input];
      if (typeof original !== "number") throw new Skip("The unit does not tell page 10.");
      const remember = (value: Values[string]): void =>
        unit.remember({ saturationByInput: { ...fieldsOf(unit.before.saturationByInput), [input]: value } });
      remember(original);
      await unit.send({ saturationByInput: { [input]: original > 0 ? original - 1 : 1 } });
      const now = await read();
      const changed = Object.keys(now).find((each) => now[each] !== last[each]);
      if (changed && changed !== input) remember(last[changed]);
      if (changed !== input) return differs(`The saturation of ${input} reads as that of ${changed ?? "no input"}.`);
      last = now;
    }
    return works();
  },
};

const TEXT_KEY: UnitCheck = {
  id: "textKey",
  assumes: "The text key is written red, blue, green, but read red, green, blue, as printed.",
  otherwise: "The driver learns the order at the first key that needs it.",
  how: "Writes a key, and reads it back",
  async run(unit) {
    const wasKnown = unit.traits.textKeyReadsAsWritten !== undefined;
    const key = fieldsOf((await unit.read(["textKey"])).textKey);
    if (key.green === undefined) throw new Skip("The unit does not tell page 06.");
    unit.remember({ textKey: key });
    const other = { ...key, green: 8, blue: 24 };
    const trouble = troubleOf(await unit.send({ textKey: same(key, other) ? { ...other, blue: 32 } : other }));
    if (unit.traits.textKeyReadsAsWritten !== true) return trouble ? differs(trouble) : works();
    if (!wasKnown) unit.remember({ textKey: { ...only(key, ["mode", "red"]), green: key.blue, blue: key.green } });
    return differs("The key reads in the order in which it is written.");
  },
};

export const checks: readonly UnitCheck[] = [
  {
    id: "port",
    assumes: `The network port is TCP ${NETWORK.port}.`,
    otherwise: "The connection is refused or silent. Enter the right port.",
    how: "Connects",
    isAboutReading: true,
    run: ({ link }) =>
      link.transport === "tcp" && link.port === NETWORK.port ? works() : skipped("The unit is reached another way."),
  },
  checksumCheck(
    ({ address }, settings) => probeOf(new ThirteenWire(TYPE, address, settings)),
    () => differs("The unit has stopped answering."),
  ),
  {
    id: "pages",
    assumes: "Every documented status page answers.",
    otherwise: "The keys of that page are missing from the state.",
    how: "Reads each",
    isAboutReading: true,
    run: (unit) =>
      readAll(
        unit,
        PAGES.map(({ id }) => pageRead(unit, id)),
        probeOf(wireOf(unit)),
      ),
  },
  {
    id: "usageRecord",
    assumes: "Page `14` is the power-on record, and both records end with the time used.",
    otherwise: "`usageRecord` is wrong or refused.",
    how: "Reads the first record",
    isAboutReading: true,
    async run(unit) {
      const [on, off] = [await readPage(unit, POWER_ON_PAGE, 1), await readPage(unit, PAGE.powerOff, 1)];
      if (!on || !off) return differs(`The unit does not tell page ${hexByte(on ? PAGE.powerOff : POWER_ON_PAGE)}.`);
      const [start, end] = [on, off].map((bytes) => fieldsOf(decodeRecord(bytes)).time as string | undefined);
      if (!end) return skipped("The usage log is empty.");
      return start && start <= end
        ? works()
        : differs("Page 14 does not read as a time before the power-off record's.");
    },
  },
  INPUT_CODES,
  socketsCheck(),
  TAKE_MODE,
  OVERLAYS,
  SATURATION_PAGE,
  TEXT_KEY,
  blackCheck("A brightness of 0 is black.", "`blackout` only dims the wall."),
  ...COMMAND_CHECKS,
  {
    id: "clock",
    assumes: "Dates, times and the log period are binary, not BCD.",
    otherwise: "The unit refuses, or shows a wrong clock.",
    how: 'Send `{clock: "now"}`, and look at the unit\'s clock.',
  },
];
