// Every .json file in this folder is a report that "Check this unit" or Test connection has saved.
const { readdirSync } = require("node:fs");
const assert = require("../support/assert");
const { replay } = require("./replay");

const names = readdirSync(__dirname).filter((name) => name.endsWith(".json"));
const fileOf = (name) => structuredClone(require(`./${name}`));

describe("a saved report", () => {
  for (const name of names)
    it(`${name}, of a ${fileOf(name).simulated ? "simulated" : "real"} unit, is what the driver does today`, () =>
      replay(fileOf(name)));

  it("fails where the driver would write another frame", async () => {
    const file = fileOf("simulated-lvp615-audio-codes.json");
    file.frames.find(({ request }) => request === "brightness 0").sent = "05 01 96 02 00 00 00 00 00 00 00 00 90";
    await assert.rejects(replay(file), /"blackout":true/);
  });

  it("fails where the driver would read an answer otherwise", async () => {
    const file = fileOf("simulated-mctrl660.json");
    file.steps.find(({ told }) => told?.input).told.input = "DualDVI";
    await assert.rejects(replay(file), /"do":"read"/);
  });
});
