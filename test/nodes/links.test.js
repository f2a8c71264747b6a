const assert = require("../support/assert");
const { describeOverLinks, device, impostor } = require("../support/devices");
const { COMMAND, EVERYTHING, flow } = require("../support/flow");
const { brightnessOf, MODELS } = require("../support/recorder");
const { until } = require("../support/tools");

describeOverLinks("a real link", (transport) => {
  for (const model of MODELS) {
    it(`${model}: recovers from every kind of bad reply, and takes no late one`, async () => {
      const wall = await device(model, transport);
      const run = await flow({ ...wall.config, timeout: 300, retries: 0 }, COMMAND);
      let brightness = 2;
      await run.send("node", { brightness });
      for (const kind of ["junk", "split", "double", "corrupt", "truncate", "late"]) {
        wall.fault(kind, { ms: 380 });
        await run.send("node", { brightness: (brightness += 2) });
        for (let count = 0; count < 3; count++) {
          const { payload, error } = await run.send("node", { brightness: (brightness += 2) });
          assert.equal(error, undefined, kind);
          assert.deepEqual([payload.set, brightnessOf(wall.unit)], [{ brightness }, brightness]);
        }
      }
    });

    it(`${model}: ends each of a flood of messages exactly once, with its properties`, async () => {
      const wall = await device(model, transport);
      const run = await flow(wall.config, COMMAND);
      const res = { _res: {} };
      const payloads = Array.from(
        { length: 900 },
        (_, index) =>
          [
            { brightness: 1 + (index % 100) },
            { brightness: "+2" },
            { input: model === "LBM808" ? "SDI" : "EXT" },
            "bad",
          ][index % 4],
      );
      const tickets = payloads.map((payload) => run.post("node", payload, { res }));
      await until(() => run.outputs.length + run.errors.length >= tickets.length);
      assert(tickets.every((ticket) => run.endsOf(ticket).length === 1 && run.endsOf(ticket)[0].res === res));
      const endings = new Set([
        ...run.outputs.map(({ payload }) => payload.status),
        ...run.errors.map(({ error }) => error.code),
      ]);
      assert.deepEqual([...endings].sort(), ["INVALID", "OVERLOAD", "confirmed", "superseded"]);
    });

    it(`${model}: never sends what expired during an outage`, async () => {
      const wall = await device(model, transport);
      const run = await flow({ ...wall.config, expiry: 300 }, COMMAND);
      await run.showsColour("node", "green");
      await wall.unplug();
      await run.shows("node", /^offline/);
      assert.equal((await run.send("node", { brightness: 10 })).error.code, "OFFLINE");
      await wall.plug();
      await run.showsColour("node", "green");
      assert.deepEqual(wall.writes(), []);
    });

    it(`${model}: shows a pulled cable and a silent unit as offline, and comes back from both`, async () => {
      const wall = await device(model, transport);
      const run = await flow({ ...wall.config, timeout: 300 }, EVERYTHING);
      const outages = [
        [wall.unplug, wall.plug],
        [() => wall.simulator.unplugged.add(1), () => wall.simulator.unplugged.clear()],
      ];
      for (const [index, [start, end]] of outages.entries()) {
        await run.showsColour("node", "green");
        await start();
        await run.shows("node", /^offline/);
        await end();
        await run.showsColour("node", "green");
        assert.equal((await run.send("node", { brightness: 10 })).payload.status, "confirmed");
        assert.equal((await run.logged("processor", "warn", index + 1)).length, index + 1);
      }
    });
  }

  it("a TAKE whose reply is lost happens once", async () => {
    const wall = await device("LVP615", transport);
    const run = await flow({ ...wall.config, timeout: 300 }, { node: { type: "lvp615-take" } });
    wall.fault("loseReply", { when: (body) => body[2] === 0x8c });
    assert.equal((await run.send("node", "DVI")).payload.set.input, "DVI");
    assert.has(wall.unit, { main: 5, takes: 1 });
  });
});

describe("a TCP peer", () => {
  it("that keeps dropping us suggests another controller", async () => {
    const run = await flow({ model: "OVP-M2X", ...(await impostor((socket) => socket.destroy())) }, COMMAND);
    await run.shows("node", /keeps dropping us; is another controller/);
    assert.equal((await run.logged("processor", "warn", 1)).length, 1);
  });

  it("whose socket has died in silence is dialled again", async () => {
    const wall = await device("LVP615");
    const run = await flow({ ...wall.config, timeout: 300 }, EVERYTHING);
    await run.shows("node", /^HDMI/);
    const [dead] = wall.sockets();
    dead.removeAllListeners("data");
    await run.shows("node", /^offline/);
    await run.shows("node", /^HDMI/);
    await until(() => dead.destroyed);
  });
});
