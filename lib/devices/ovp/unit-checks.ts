// What the vendor document leaves open, and how a real unit is asked about it.
import { blackCheck, COMMAND_CHECKS } from "../checks/commands";
import { socketsCheck } from "../checks/inputs";
import { isAnswered, readAll } from "../checks/pages";
import { differs, skipped, type UnitCheck, type UnitUnderCheck, works } from "../checks/unit-check";
import { CHANNELS, PAGES, REGISTER } from "./registers";
import { OvpWire, registersOf } from "./wire";

const wireOf = ({ settings }: UnitUnderCheck): OvpWire => new OvpWire(settings.extras.sequence === "rolling");

const SEQUENCE: UnitCheck = {
  id: "sequence",
  assumes: "The unit takes sequence numbers from `00` to `CF`; the printed examples all use `00`.",
  otherwise: "Commands time out. Set Sequence to fixed.",
  how: "Reads with `00` and with `01`",
  isAboutReading: true,
  async run(unit) {
    const wire = new OvpWire(true);
    if (!(await isAnswered(unit, wire.read(REGISTER.brightness, 1)))) return skipped("The unit answers no read.");
    if (await isAnswered(unit, wire.read(REGISTER.brightness, 1))) return works();
    unit.useSettings({ extras: { ...unit.settings.extras, sequence: "fixed" } });
    return differs("It answers only the number 00.", { sequence: "fixed" });
  },
};

export const checks: readonly UnitCheck[] = [
  {
    id: "transport",
    assumes: "Ethernet means TCP.",
    otherwise: "The connection is refused. Choose UDP.",
    how: "Connects, and tries the other",
    isAboutReading: true,
    run({ link: { transport } }) {
      if (transport === "udp") return differs("It is reached over UDP.", { transport });
      return transport === "tcp" ? works("", { transport }) : skipped("The unit is not on the network.");
    },
  },
  SEQUENCE,
  {
    id: "pages",
    assumes: "Every writable register can be read.",
    otherwise:
      "The unit stays controllable, with `readBack: false`. If it ignores reads, it is offline until its first command is acknowledged.",
    how: "Reads each",
    isAboutReading: true,
    run(unit) {
      const wire = wireOf(unit);
      const has = (key: string): boolean => key !== "input2" || unit.model.commands.some(({ name }) => name === key);
      const pages = PAGES.filter(({ keys }) => keys.every(has));
      return readAll(
        unit,
        pages.map(({ id, count }) => wire.read(id, count)),
      );
    },
  },
  {
    id: "readLength",
    assumes: "A read's length counts registers.",
    otherwise: "Values are taken by the addresses in the reply, so some keys stay absent.",
    how: "Reads three registers at once",
    isAboutReading: true,
    async run(unit) {
      const request = wireOf(unit).read(REGISTER.red, CHANNELS.length);
      const { reply } = await unit.exchange(request);
      if (!reply || request.isRefusal(reply)) return skipped("The unit does not tell those registers.");
      const { length } = registersOf(reply);
      return length === CHANNELS.length ? works() : differs(`A length of 3 brought ${length} registers.`);
    },
  },
  {
    id: "keepsUserMode",
    assumes: "A blackout leaves the user mode in force, since a mode does not store it.",
    otherwise: "`userMode` is null after a blackout or a change of the sound. The picture is the same.",
    how: "Blacks out for a moment, if the unit is in a user mode",
    async run(unit) {
      const { userMode } = unit.before;
      if (userMode === undefined) return skipped("Recall a user mode first. That could not be undone here.");
      await unit.send({ blackout: true });
      const isKept = (await unit.read(["userMode"])).userMode === userMode;
      return isKept ? works() : differs("Any command ends the user mode.");
    },
  },
  socketsCheck(),
  blackCheck("Turning the output off makes the wall black.", "`blackout` does not hide the picture."),
  ...COMMAND_CHECKS,
  {
    id: "upperModes",
    assumes: "Modes 9 to 16 are saved and cleared like 1 to 8, in the low byte of register `35`.",
    otherwise:
      "The unit may refuse, or change other modes from 9 to 16. The log warns if another mode's bit in `savedUserModes` changes.",
    how: "Back up modes 9 to 16, save mode 9, then recall 9 and 10.",
  },
];
