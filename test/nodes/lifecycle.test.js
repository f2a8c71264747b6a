const { readdirSync, readlinkSync, realpathSync } = require("node:fs");
const assert = require("../support/assert");
const { afterTest } = require("../support/clean-up");
const { describeOverLinks, device } = require("../support/devices");
const { COMMAND, EVERYTHING, flow } = require("../support/flow");
const { RUNTIME } = require("../support/node-red");
const { sleep, until } = require("../support/tools");

const realPathOf = (wall) => wall.config.path && realpathSync(wall.config.path);
const statusListeners = () => require(RUNTIME).events.listenerCount("node-status");

/** How often this process holds the link open. */
function holds(wall, realPath) {
  if (!wall.config.path) return wall.sockets().size;
  const targetOf = (descriptor) => {
    try {
      return readlinkSync(`/proc/self/fd/${descriptor}`);
    } catch {
      return "";
    }
  };
  return readdirSync("/proc/self/fd").filter(
    (descriptor) => targetOf(descriptor).replace(" (deleted)", "") === realPath,
  ).length;
}

/** Notes the timers that the package's own code starts, so that those still pending can be counted. */
function trackTimers() {
  const timers = [];
  for (const name of ["setTimeout", "setInterval"]) {
    const original = globalThis[name];
    afterTest(() => (globalThis[name] = original));
    globalThis[name] = (...parameters) => {
      const timer = original(...parameters);
      const caller = new Error().stack.split("\n")[2];
      if (/dist\/(?!lib\/simulator)/.test(caller)) timers.push({ timer, caller });
      return timer;
    };
  }
  return () => {
    assert(timers.length > 0, "no timer was seen at all");
    return timers.filter(({ timer }) => !timer._destroyed).map(({ caller }) => caller);
  };
}

describeOverLinks("the port or socket", (transport) => {
  it("is let go when it is unplugged while data streams in", async () => {
    const wall = await device("LVP615", transport);
    const realPath = realPathOf(wall);
    const run = await flow(wall.config, COMMAND);
    await run.shows("node", /^HDMI/);
    const stream = setInterval(() => wall.sockets().forEach((socket) => socket.write(Buffer.alloc(65536, 0x20))), 1);
    afterTest(() => clearInterval(stream));
    await sleep(100);
    await wall.unplug();
    await until(() => holds(wall, realPath) === 0);
    clearInterval(stream);
    await wall.plug();
    assert.equal((await run.send("node", { freeze: true })).payload.status, "confirmed");
  });

  it("is held only while a running node uses it", async () => {
    const wall = await device("LVP615", transport);
    const realPath = realPathOf(wall);
    const run = await flow(wall.config, { node: { type: "led-command", d: true } });
    await sleep(100);
    assert.equal(holds(wall, realPath), 0);
    await run.deploy("nodes", wall.config, COMMAND);
    await until(() => holds(wall, realPath) === 1);
    await run.deploy("nodes", wall.config, {});
    await until(() => holds(wall, realPath) === 0);
  });

  const MOMENTS = {
    "in mid-open": async () => {},
    "in mid-request": async (wall, run) => {
      await run.shows("node", /^HDMI/);
      wall.fault("loseReply");
      run.post("node", { freeze: true });
      await until(() => wall.writes().length > 0);
      run.post("node", { freeze: false });
    },
    "in mid-ramp": async (wall, run) => {
      run.post("node", { brightness: 0, transition: 10 });
      await until(() => wall.writes().length > 0);
    },
    "in mid-reconnect": async (wall, run) => {
      await run.shows("node", /^HDMI/);
      await wall.unplug();
      await run.shows("node", /^offline/);
      run.post("node", { freeze: true });
      return wall.plug;
    },
  };
  for (const [moment, reach] of Object.entries(MOMENTS)) {
    for (const type of ["full", "flows", "nodes"]) {
      it(`a deploy of type ${type} ${moment} leaves nothing behind`, async () => {
        const wall = await device("LVP615", transport);
        const pendingTimers = trackTimers();
        const listeners = statusListeners();
        const run = await flow(wall.config, EVERYTHING);
        const restore = await reach(wall, run);
        const renamed = Object.fromEntries(
          Object.entries(EVERYTHING).map(([id, node]) => [id, { ...node, name: "changed" }]),
        );
        await run.deploy(type, wall.config, renamed);
        await restore?.();
        assert.equal((await run.send("node", { blackLevel: 1 })).payload.status, "confirmed");
        assert.equal(
          wall.writes().filter(({ hex }) => hex.startsWith("05 01 A9")).length,
          moment === "in mid-request" ? 1 : 0,
        );

        const realPath = realPathOf(wall);
        const { processor } = run.node("processor");
        await until(() => holds(wall, realPath) === 1);
        await run.unload();
        assert.deepEqual(pendingTimers(), []);
        assert.deepEqual([processor.unit().isWatched, statusListeners()], [false, listeners]);
        await until(() => holds(wall, realPath) === 0);
      });
    }
  }

  it("a node that is redeployed ends its messages as CLOSED, and leaves the others' alone", async () => {
    const wall = await device("LVP615", transport);
    const nodes = { ...COMMAND, other: { type: "led-command" } };
    const run = await flow({ ...wall.config, timeout: 500 }, nodes);
    wall.fault("loseReply");
    const tickets = [
      run.post("node", { freeze: true }),
      run.post("node", { bypass: true }),
      run.post("other", { blackLevel: 1 }),
    ];
    await until(() => wall.writes().length > 0);
    await run.deploy(
      "nodes",
      { ...wall.config, timeout: 500 },
      { ...nodes, node: { type: "led-command", name: "changed" } },
    );
    await until(() => run.outputs.length > 0);
    assert.deepEqual(
      tickets.map((ticket) => run.endsOf(ticket).map((msg) => msg.error?.code ?? msg.payload.status)),
      [["CLOSED"], ["CLOSED"], ["confirmed"]],
    );
    assert.deepEqual(wall.brief(), ["A9 01", "AD 01"]);
  });
});
