const { Processor } = require("../../dist/lib/processor/processor");
const { looksOf, memoriesOf, parseLooks } = require("../../dist/lib/processor/stored-looks");
const { parseSettings } = require("../../dist/lib/processor/settings");
const assert = require("../support/assert");
const { venue } = require("../support/group");
const { EXCHANGE_MS, rig } = require("../support/rig");

const wallOf = (counts, config) => rig("MCTRL660", { before: ({ unit }) => unit.build(counts), ...config });

describe("a NovaStar's cabinets", () => {
  it("are found on every port, with their health, and never from stale data", async () => {
    const wall = await wallOf([0, 2, 0, 3]);
    Object.assign(wall.unit.ports[3][1], { temperature: 61.5, voltage: 3.9 });
    wall.unit.ports[1][0].temperature = -4;
    await wall.wait(4000);
    assert.has(wall.state(), {
      cabinets: { found: 5, expected: 5, missing: [], hottest: 61.5, lowestVoltage: 3.9 },
      cabinetPorts: [
        { port: 2, count: 2 },
        { port: 4, count: 3, hottest: 2 },
      ],
    });
    wall.unit.ports[1][0].isOn = wall.unit.ports[3][1].isOn = false;
    await wall.wait(10000);
    assert.has(wall.state().cabinets, { found: 1, expected: 5, hottest: 36.5, lowestVoltage: 4.3 });
    assert.deepEqual(
      wall.state().cabinets.missing.map(({ port, index }) => `${port}.${index}`),
      ["2.1", "2.2", "4.2", "4.3"],
    );
    assert.equal(wall.state().brightness, 128);
  });

  it("show a loss among 500 within 30 s, and hold a command up by one exchange at most", async () => {
    const wall = await wallOf([125, 125, 125, 125], { holdBlackout: true });
    await wall.wait(60000);
    for (const port of [0, 3, 1, 2, 0, 0, 0, 0]) {
      assert.equal(wall.state().cabinets.found, 500);
      wall.unit.ports[port][124].isOn = false;
      await wall.wait(30000);
      assert.deepEqual(wall.state().cabinets.missing, [{ port: port + 1, index: 125 }]);
      wall.unit.ports[port][124].isOn = true;
      await wall.wait(30000);
    }
    for (let count = 0; count < 30; count++) {
      await wall.wait(311);
      const asked = performance.now();
      await wall.send({ brightness: count });
      assert(wall.writes().at(-1).at - asked <= EXCHANGE_MS);
    }
  }).timeout(60000);

  it("are not lost to one bad reply, nor by moving to a backup port", async () => {
    const wall = await wallOf([4]);
    await wall.wait(4000);
    const counts = new Set();
    wall.processor.unit().watch(() => counts.add(wall.state().cabinets?.found));
    for (const kind of ["loseReply", "corrupt", "truncate", "junk"]) {
      wall.fault(kind, { when: (body) => body[15] === 0x0a, bytes: [0xaa, 0x55, ...Array(5000).fill(0)] });
      await wall.wait(5000);
    }
    assert.deepEqual([wall.simulator.faults, [...counts]], [[], [4]]);
    wall.unit.build([1, 3]);
    await wall.wait(10000);
    assert.has(wall.state().cabinets, { found: 4, expected: 4, missing: [] });
  });

  it("are never reported short during a move to the backup port and back, whenever it falls", async () => {
    const wall = await wallOf([6]);
    await wall.wait(4000);
    const counts = [];
    const stop = wall.processor.unit().watch(() => counts.push(wall.state().cabinets.found));
    for (let move = 0; move < 30; move++) {
      wall.unit.build(move % 2 ? [6] : [2, 4]);
      await wall.wait(8000 + 83 * move);
      assert.has(wall.state().cabinets, { found: 6, expected: 6, missing: [] });
    }
    stop();
    assert.equal(Math.min(...counts), 6);
  });

  it("are expected as configured, or as before a restart", async () => {
    const wall = await wallOf([3], { cabinets: "4" });
    await wall.wait(4000);
    assert.has(wall.state().cabinets, { found: 3, expected: 4 });
    const settings = parseSettings({ model: "MCTRL660", transport: "simulator" });
    let memories = new Map();
    for (const expected of [
      { found: 3, expected: 3, missing: [] },
      { found: 2, expected: 3, missing: [{ port: 1, index: 3 }] },
    ]) {
      const processor = new Processor(settings, { memories, warn() {} }, { transport: wall.link });
      processor.hold();
      processor.unit().watch(() => {});
      await wall.wait(4000);
      assert.has(processor.unit().snapshot().cabinets, expected);
      await processor.close();
      memories = memoriesOf(settings, parseLooks(JSON.parse(JSON.stringify(looksOf(settings, memories)))));
      wall.unit.isCabinetOut = true;
    }
  });

  it("are back at once after outages, however many", async () => {
    const wall = await rig("VX1000", { before: ({ link }) => (link.givesWay = true) });
    for (let count = 0; count < 5; count++) {
      wall.link.isPlugged = false;
      wall.link.drop("dropped");
      await wall.wait(500);
      wall.link.isPlugged = true;
      await wall.wait(3000);
      assert.equal(wall.state().cabinets.found, 12);
    }
  });

  it("leave the port to a technician who keeps taking it", async () => {
    const wall = await rig("VX1000", { before: ({ link }) => (link.givesWay = true) });
    for (let count = 0; count < 60; count++) {
      await wall.wait(2000);
      wall.link.drop("dropped");
    }
    assert.equal(wall.link.opens, 5);
    assert.equal(wall.processor.unit().problem, "another controller keeps taking the port");
    await wall.wait(125000);
    assert.equal(wall.state().online, true);
  });

  for (const [model, ports] of Object.entries({ MCTRL300: 2, MCTRL500: 4, MCTRL600: 4, MCTRL660: 4, VX1000: 10 }))
    it(`${model}: are looked for on its ${ports} ports, and on no other`, async () => {
      const before = ({ unit }) => {
        unit.build([...Array(ports - 1).fill(0), 3]);
        unit.silentFromPort = ports;
      };
      const wall = await rig(model, { before });
      await wall.wait(3000);
      assert.deepEqual([wall.state().cabinets.found, wall.state().cabinetPorts[0].port], [3, ports]);
      assert.equal(Math.max(...wall.requests.map(({ body }) => body[7])), ports - 1);
    });
});

describe("a NovaStar that we stay away from", () => {
  for (const [title, config] of [
    ["plain", {}],
    ["held and restored", { holdBlackout: true, restore: true }],
  ])
    for (const way of ["directly", "through a group"])
      it(`gets a ${title} blackout at once, ${way}`, async () => {
        const before = ({ link }) => (link.givesWay = true);
        const { walls, groupOf, wait } = await venue(["VX1000", { ...config, before }], ["OVP-M2X", config]);
        const [wall] = walls;
        for (let count = 0; count < 4; count++) {
          wall.link.drop("dropped");
          await wait(2000);
        }
        assert.equal(wall.processor.unit().problem, "another controller keeps taking the port");
        const asked = performance.now();
        const result = await (way === "directly" ? wall : groupOf()).send({ blackout: true });
        assert.equal(result.status, "sent", result.message);
        assert.deepEqual(wall.unit.registers.get(0x13000004), [5, 0]);
        assert(wall.writes()[0].at - asked <= 10 * EXCHANGE_MS);
      });
});
