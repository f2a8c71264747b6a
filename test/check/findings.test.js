const { MODELS } = require("../../dist/lib/devices/models");
const { SimulatedNovaStar } = require("../../dist/lib/simulator/novastar/unit");
const { replay } = require("../captures/replay");
const assert = require("../support/assert");
const { site, withVerdict } = require("./support");

const withTraits = (traits) => (unit) => (unit.traits = traits);
const withFields = (fields) => (unit) => Object.assign(unit, fields);

/** The model, how it differs, what the check must name and nothing else, and what it must offer. */
const OTHER_UNITS = [
  ["LVP615", { checksum: "fixed" }, { checksum: /only the fixed/ }, { checksum: "fixed" }],
  ["LVP615", { checksum: "xor" }, { checksum: /only the xor/ }],
  ["LVP615", { silent: [0x16] }, { acknowledges: /blackout, brightness/ }],
  ["LVP615", { silent: "all" }, { acknowledges: /No command/ }],
  ["LVP615", { ignored: [0x17] }, { obeys: /No effect: sharpness\./ }],
  ["LVP615", { ignored: [0x16] }, { obeys: /brightness/, black: /not make/ }],
  ["LVP615", { ignored: [0x0c] }, { takeMode: /did not show/, obeys: /take/ }],
  ["LVP615", { slow: { 0x00: 1400 } }, { ready: /Slow, up to 14\d\d ms: input/ }, { timeout: 3000 }],
  ["LVP615", { busyMs: 200 }, { ready: /busy/ }],
  ["LVP615", { statusLagMs: 600 }, { switchTime: /lags by up to [56]\d\d ms/ }],
  ["LVP615", { deadPages: [0x06, 0x10] }, { pages: /No answer for page 10, page 06/ }],
  ["LVP615", { deadPages: [0x14] }, { usageRecord: /page 14/ }],
  ["LVP615", { usesAudioCodes: true }, { inputCodes: /page 05/ }],
  ["LVP615", { readsKeyAsWritten: true }, { textKey: /in which it is written/ }],
  ["LVP615", withFields({ takeModeCode: 0 }), { takeMode: /00, like the switch mode/ }],
  ["LVP615", withFields({ takeModeCode: 3 }), { takeMode: /03, like the pip mode/ }],
  ["LBM808", { checksum: "fixed" }, { checksum: /only the fixed/ }, { checksum: "fixed", picturePage: 1 }],
  ["LBM808", withFields({ picturePage: 0xc4 }), {}, { picturePage: 0xc4 }],
  ["LBM808", withFields({ reads: "refuse" }), { picturePage: /refuses reads/ }],
  ["LBM808", withFields({ reads: "ignore" }), { picturePage: /ignores reads/ }],
  [
    "LBM808",
    withFields({ reads: "ignore", traits: { checksum: "fixed" } }),
    { checksum: /fixed/, picturePage: /ignores/ },
    { checksum: "fixed" },
  ],
  [
    "LBM808",
    withFields({ reads: "ignore", traits: { silent: "all" } }),
    { picturePage: /ignores/, acknowledges: /No command/ },
    { replies: "none" },
  ],
  ["LBM808", { deadPages: [0] }, { picturePage: /Page 00 does not answer/ }, { picturePage: 1 }],
  ["LBM808", { silent: [0x05] }, { acknowledges: /contrast/ }, { picturePage: 1 }],
  ["LBM808", { ignored: [0x00] }, { sockets: /did not show/ }, { picturePage: 1 }],
  ["LBM808", { ignored: [0x09] }, { obeys: /backlight/ }, { picturePage: 1 }],
  ["LBM808", { busyMs: 200 }, { ready: /busy/ }, { picturePage: 1 }],
  [
    "OVP-M2X",
    withFields({ sources: new Set([0, 2, 4, 5, 6, 7]) }),
    { sockets: /lacks DP2, HDMI2, USB/ },
    { hiddenInputs: ["DP2", "HDMI2", "USB"] },
  ],
  ["OVP-M2X", withFields({ reads: "refuse" }), { pages: /refuses reads/ }],
  ["OVP-M2X", withFields({ reads: "ignore" }), { pages: /ignores reads/ }],
  ["OVP-M2X", { needsSequenceZero: true }, { sequence: /only the number 00/ }, { sequence: "fixed" }],
  ["OVP-M2X", { deadPages: [0x5d] }, { pages: /register 5D/ }],
  ["OVP-M2X", { silent: [0x3c] }, { acknowledges: /blackout/ }],
  ["OVP-M2X", { ignored: [0x15] }, { sockets: /No switch/ }],
  ["OVP-M2X", { slow: { 0x15: 900 } }, { ready: /Slow.*input/ }],
  [
    "OVP-M2X",
    (unit) => (unit.recall(2), (unit.traits = { leavesModeOnAnyWrite: true })),
    { keepsUserMode: /Any command/ },
  ],
  ["MCTRL660", withFields({ isAutomatic: true }), { inputChoice: /by itself/ }, { cabinets: 12 }],
  ["MCTRL300", (unit) => unit.chained.push(new SimulatedNovaStar("MCTRL300")), { cabinets: /12 answer/ }],
  ["MCTRL300", { deadPages: [0x0a000000] }, { pages: /cabinet health/ }, { cabinets: 12 }],
  ["MCTRL300", { ignored: [0x02000100] }, { black: /not make/, obeys: /blackout/ }, { cabinets: 12 }],
  ["MCTRL300", { silent: [0x02000001] }, { acknowledges: /brightness/ }, { cabinets: 12 }],
  ["VX600", { ignored: [0x13000004] }, { black: /not make/, pattern: /did not show/ }],
  ["VX4S", { ignored: [0x0220002d] }, { sockets: /did not show/ }],
];

describe("Check this unit", () => {
  for (const { name } of MODELS.filter((model) => model.family !== "OVP" || /H4XL|M2X/.test(model.name)))
    it(`finds no difference on a plain ${name}, and leaves it as it was within two minutes`, async () => {
      const wall = await site(name);
      const [before, start] = [wall.see(), wall.clock.now];
      const result = await wall.check({ each: () => assert(wall.see().brightness <= before.brightness) });
      assert.deepEqual([withVerdict(result, "differs"), result.stopped, result.isLookOwed], [{}, undefined, undefined]);
      for (const id of ["black", "acknowledges", "ready"]) assert(id in withVerdict(result, "works"), id);
      assert(wall.clock.now - start < 120000);
      await wall.wait(10000);
      assert.deepEqual([wall.see(), wall.warnings], [before, []]);
    });

  for (const [model, difference, named, offers = {}] of OTHER_UNITS)
    it(`names how an ${model} differs: ${typeof difference === "function" ? Object.values({ ...named, ...offers }) : JSON.stringify(difference)}`, async () => {
      const wall = await site(model, {
        prepare: typeof difference === "function" ? difference : withTraits(difference),
      });
      const before = wall.see();
      const check = wall.start();
      const result = await check.until();
      const found = withVerdict(result, "differs");
      assert.deepEqual(Object.keys(found).sort(), Object.keys(named).sort(), JSON.stringify(result));
      for (const [id, words] of Object.entries(named)) assert.match(found[id], words);
      assert.deepEqual([result.offers, result.stopped, result.isLookOwed], [offers, undefined, undefined]);
      await wall.wait(10000);
      assert.deepEqual(wall.see(), before);

      await wall.close();
      await replay(JSON.parse(JSON.stringify(check.run.file)));
    });

  it("keeps what it has learnt with the unit's traits", async () => {
    const wall = await site("LVP615", { prepare: withTraits({ usesAudioCodes: true, silent: [0x17] }) });
    await wall.check();
    const traits = wall.processor.unit().traits();
    assert.has(traits, { inputCodes: "page05", takeModeCode: 7, silentCommands: ["17"] });
    assert.deepEqual(traits.lastCheck.differs, ["inputCodes", "acknowledges"]);
  });

  it("skips what the person skips or leaves unanswered, and what could not be put back", async () => {
    const wall = await site("VX600");
    const before = wall.see();
    const result = await wall.check({ answers: { input: "skip", usual: "never" } });
    assert.deepEqual([withVerdict(result, "works"), wall.writes(), wall.see()], [{}, [], before]);
  });

  it("ends with the diagnosis where the unit does not answer", async () => {
    const wall = await site("LVP615");
    wall.simulator.unplugged.add(1);
    const result = await wall.check();
    assert.deepEqual([result.problem.result, withVerdict(result, "works"), wall.writes()], ["silence", {}, []]);
  });
});
