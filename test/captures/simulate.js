// Writes the simulated reports in this folder anew: npx mocha --no-config --require test/support/hooks.js <this file>
const { writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { version } = require("../../package.json");
const { site } = require("../check/support");

const UNITS = {
  "lvp615-audio-codes": ["LVP615", (unit) => (unit.traits = { usesAudioCodes: true, checksum: "fixed" })],
  "lvp615-no-cable": ["LVP615", (_unit, { simulator }) => simulator.unplugged.add(1)],
  lbm808: ["LBM808"],
  "ovp-m2x-fewer-sockets": ["OVP-M2X", (unit) => (unit.sources = new Set([2, 4, 6]))],
  mctrl660: ["MCTRL660"],
};

for (const [name, [model, prepare]] of Object.entries(UNITS))
  it(name, async () => {
    const check = (await site(model, { prepare })).start();
    await check.until();
    const { steps, frames, ...rest } = { ...check.run.file, versions: { package: version } };
    const lines = (list) => `[\n${list.map((each) => JSON.stringify(each)).join(",\n")}\n]`;
    const text = `${JSON.stringify(rest, null, 1).slice(0, -2)},\n"steps": ${lines(steps)},\n"frames": ${lines(frames)}\n}\n`;
    writeFileSync(join(__dirname, `simulated-${name}.json`), text);
  });
