// What the makers' sources leave open, and how a real unit is asked about it.
import type { Request } from "../../link/request";
import { blackCheck, COMMAND_CHECKS } from "../checks/commands";
import { findInput, findUsualPicture, isOnInput, QUESTIONS, sendAndAsk } from "../checks/eyes";
import { socketsCheck } from "../checks/inputs";
import { readAll } from "../checks/pages";
import { differs, skipped, type UnitCheck, type UnitUnderCheck, works } from "../checks/unit-check";
import type { Model } from "../device";
import { isCabinet, MOST_ON_A_PORT } from "./cabinets";
import type { NovaStarModel } from "./catalogue";
import { lengthOf } from "./reader";
import { cabinetAt, CHOSEN_BY_HAND, isOfCabinets, READABLE, SENDING_CARD, type Target, WRITABLE } from "./registers";
import { dataOf, NovaStarWire } from "./wire";

const modelOf = ({ model }: UnitUnderCheck): NovaStarModel => model as NovaStarModel;
const hasCabinets = ({ readOnly }: Model): boolean => "cabinets" in readOnly;
const readsInput = (model: Model): boolean =>
  (model as NovaStarModel).writes.some(({ register }) => register === WRITABLE.mctrlInput);

async function findCabinets(unit: UnitUnderCheck, wire: NovaStarWire, mostOnAPort: number): Promise<Target[]> {
  const found: Target[] = [];
  for (let port = 0; port < modelOf(unit).ports; port++)
    for (let index = 0; index < mostOnAPort; index++) {
      const cabinet = cabinetAt(port, index);
      if (!isCabinet((await unit.exchange(wire.read("cabinet id", cabinet, READABLE.cabinetId, 2))).reply)) break;
      found.push(cabinet);
    }
  return found;
}

const CABINETS: UnitCheck = {
  id: "cabinets",
  assumes: "Every cabinet is found by asking the first sending card's ports.",
  otherwise: "The others are driven, but not watched.",
  how: "Counts them, and asks you",
  appliesTo: hasCabinets,
  isAboutReading: true,
  async run(unit) {
    const { length } = await findCabinets(unit, new NovaStarWire(), MOST_ON_A_PORT);
    if (length === 0) return differs("No cabinet answers.");
    const question = { id: "cabinets", text: `Does the wall have ${length} cabinets?`, subject: String(length) };
    if (await unit.ask(question)) return works(`${length} answer.`, { cabinets: length });
    return differs(`${length} answer. Others may be dead, or on a further sending card.`);
  },
};

const PAGES: UnitCheck = {
  id: "pages",
  assumes: "The settings, the signal and the cabinets' health can be read, where the table above says so.",
  otherwise: "Those keys are missing from the state, and commands are only `sent`.",
  how: "Reads each",
  appliesTo: hasCabinets,
  isAboutReading: true,
  async run(unit) {
    const { writes, readOnly } = modelOf(unit);
    const wire = new NovaStarWire();
    const [cabinet = cabinetAt(0, 0)] = await findCabinets(unit, wire, 1);
    const ofCard = (label: string, address: number): Request => wire.read(label, SENDING_CARD, address, 1);
    return readAll(unit, [
      ...writes
        .filter((command) => command.decode !== undefined)
        .map((each) =>
          wire.read(
            each.name,
            isOfCabinets(each.register) ? cabinet : SENDING_CARD,
            each.register.address,
            lengthOf(each),
          ),
        ),
      ...("signal" in readOnly ? [ofCard("DVI signal", READABLE.dviSignal)] : []),
      ...(readsInput(unit.model) ? [ofCard("signals", READABLE.signals)] : []),
      wire.read("cabinet health", cabinet, READABLE.health, 4),
    ]);
  },
};

const INPUT_CHOICE: UnitCheck = {
  id: "inputChoice",
  assumes: "An MCTRL's input is chosen by hand.",
  otherwise: "The state has no `input` until one is sent, which ends the automatic choice.",
  how: "Reads the mode",
  appliesTo: readsInput,
  isAboutReading: true,
  async run(unit) {
    const { target, address } = WRITABLE.mctrlInputChoice;
    const { reply } = await unit.exchange(new NovaStarWire().read("input choice", target, address, 1));
    const mode = reply && dataOf(reply, 1)?.[0];
    if (mode === undefined) return differs("The unit does not tell how its input is chosen.");
    return mode === CHOSEN_BY_HAND ? works() : differs("The unit chooses its input by itself.");
  },
};

const SIGNAL: UnitCheck = {
  id: "signal",
  assumes: "An MCTRL's signal bit is 1 where there is a signal, as in the document's examples and against its text.",
  otherwise: "`signal` is reversed on HDMI, SDI and DP.",
  how: "Switches to HDMI, and asks you",
  appliesTo: readsInput,
  async run(unit) {
    const { isShown } = await unit.send({ input: "HDMI" });
    const { signal } = await unit.read(["signal"]);
    if (!isShown || signal === undefined) return skipped("The unit does not tell the signal on HDMI.");
    const hasSource = await unit.ask({ id: "source", text: "Is a running source plugged into HDMI?", subject: "HDMI" });
    return hasSource === signal ? works() : differs(`The unit reads ${signal ? "a" : "no"} signal on HDMI.`);
  },
};

const PATTERN: UnitCheck = {
  id: "pattern",
  assumes: 'A test pattern shows, and `"off"` ends it.',
  otherwise: "The pattern is missing, or stays.",
  how: "Shows red, and asks you twice",
  async run(unit) {
    await findUsualPicture(unit);
    const isRed = { id: "red", text: "Is the wall red now?" };
    const shown = await sendAndAsk(unit, { testPattern: "red" }, isRed, "The pattern did not show.");
    if (shown.verdict !== "works") return shown;
    return sendAndAsk(unit, { testPattern: "off" }, QUESTIONS.usual, "The pattern stays. End it on the unit.");
  },
};

export const checks: readonly UnitCheck[] = [
  CABINETS,
  PAGES,
  INPUT_CHOICE,
  socketsCheck(["DualDVI", "HDMI1.4"]),
  SIGNAL,
  {
    id: "optInput",
    assumes: "On a VX600, input `04` is OPT 1. One owner had SDI there.",
    otherwise: "`SDI` and the OPT inputs are shifted by one.",
    how: "Switches to it, and asks you",
    appliesTo: ({ name }) => name === "VX600",
    async run(unit) {
      await findInput(unit);
      return sendAndAsk(unit, { input: "OPT1" }, isOnInput("OPT1"), "Input 04 is not OPT 1.");
    },
  },
  PATTERN,
  blackCheck("A blackout reaches every cabinet, also on chained sending cards.", "A part of the wall stays lit."),
  ...COMMAND_CHECKS,
  {
    id: "preset",
    assumes: "A preset changes the input and the PIP, and not the brightness.",
    otherwise: "A VX4S's or VX600's state has the old brightness.",
    how: "Recall one that was stored dimmer.",
    appliesTo: ({ commands }) => commands.some(({ preset }) => preset),
  },
  {
    id: "frost",
    assumes: "A temperature's sign is in the health block's first byte.",
    otherwise: "Frost reads as warmth.",
    how: "Read `cabinets.hottest` on a wall below 0 °C.",
    appliesTo: hasCabinets,
  },
];
