// Runs "Check this unit" on a rig, with a person who looks at the simulated wall and answers truthfully.
const { CheckRun } = require("../../dist/lib/commissioning/check/run");
const { parseSettings } = require("../../dist/lib/processor/settings");
const { rig } = require("../support/rig");

const cabinetsOf = (unit) => [unit, ...unit.chained].flatMap(({ ports }) => ports.flat());

/** What the audience sees, and all else that a check must leave as it was. */
function sightOf(model, unit) {
  if (model === "LVP615") {
    const { mode, main, sub, freeze, layout, brightness, blackLevel, sharpness, colour, key } = unit;
    const kept = { mode, sub: mode === "switch" ? undefined : sub, layout, blackLevel, sharpness, colour, key };
    return { input: unit.inputs[main], brightness, isBlack: brightness === 0, freeze, kept };
  }
  if (model === "LBM808") {
    const { main, sub, pip, position, picture } = unit;
    const input = { 0: "CVBS", 5: "VGA", 8: "HDMI", 9: "SDI" }[main];
    return {
      input,
      brightness: picture[0],
      isBlack: picture[0] + picture[1] === 0,
      kept: [sub, pip, position, ...picture],
    };
  }
  const { registers } = unit;
  if (model.startsWith("OVP")) {
    const input = unit.inputs[Math.min(registers.get(0x15), 8)];
    return {
      input,
      brightness: registers.get(0x06),
      isBlack: registers.get(0x3c) === 0,
      kept: [...registers, ...unit.userModes.keys()],
    };
  }
  const all = cabinetsOf(unit).map(({ settings }) => [...settings.values()]);
  const [[brightness, , pattern, freeze]] = all;
  const [mode, vxPattern] = registers.get(0x13000004) ?? [];
  return {
    input: unit.kind.sockets.get(unit.input),
    brightness,
    isBlack: all.every(([, black]) => black) || mode === 5 || registers.get(0x02200050)?.[0] === 2,
    isRed: pattern === 2 || (mode === 6 && vxPattern === 1),
    freeze,
    kept: [all, [...registers], unit.flashWrites, unit.isAutomatic],
  };
}

/** `config` is the deployed node's, and `form` what has been changed in its form since. */
async function site(model, { prepare, form, ...config } = {}) {
  const wall = await rig(model, { ...config, before: (self) => prepare?.(self.unit, self) });
  await wall.wait(3000);
  const see = () => structuredClone(sightOf(model, wall.unit));

  function start({ answers = {}, each } = {}) {
    const first = see();
    const open = (changes) => ({
      processor: wall.processor,
      settings: parseSettings({ model, transport: "simulator", ...config, ...form, ...changes }),
      address: 1,
      release: wall.processor.hold(),
    });
    const self = { isCancelled: false };
    const run = new CheckRun(open, () => self.isCancelled);
    function truthAbout({ id, subject }) {
      const { input, brightness, isBlack, isRed, freeze } = see();
      if (id === "cabinets") return cabinetsOf(wall.unit).length === Number(subject);
      const usual = !isBlack && !isRed && !freeze;
      const dimmer = brightness < first.brightness;
      return { input: input === subject, black: isBlack, red: isRed, usual, dimmer, source: wall.unit.hasSignal }[id];
    }
    /** Runs the clock until the check has ended, or `isReached` says so. */
    async function until(isReached = () => false) {
      for (const end = wall.clock.now + 600000; !run.progress.done && !isReached(run.progress); await wall.wait(25)) {
        if (wall.clock.now > end) throw new Error("The check never ended");
        each?.();
        const { question } = run.progress;
        if (question && answers[question.id] !== "never")
          run.questions.answer(question.number, answers[question.id] ?? (truthAbout(question) ? "yes" : "no"));
      }
      return run.progress;
    }
    return Object.assign(self, { run, until });
  }
  return { ...wall, see, start, check: (options) => start(options).until() };
}

const withVerdict = ({ rows }, verdict) =>
  Object.fromEntries(rows.filter((row) => row.verdict === verdict).map(({ id, detail }) => [id, detail]));

module.exports = { site, withVerdict };
