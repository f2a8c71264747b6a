// npm run bench [part…]. docs/performance.md has the method and the figures.
const { cpus } = require("node:os");
const { runCleanUps } = require("../support/clean-up");
const { findTool, sleep } = require("../support/tools");
const { ask, each, EXCHANGE_MS, FRAME, ms, placed, quantile, row, sideBySide, SIDES, start, units } = require("./rig");
const SHOW_PARTS = { ...require("./show"), ...require("./cabinets"), ...require("./unattended") };

const PARTS = {
  async wire() {
    let server = await sideBySide();
    await server.run("roundTrips", { ids: SIDES, count: 100 });
    const trips = await server.run("roundTrips", { ids: SIDES, count: 500 });
    row("Round trip, median of 500", ...trips.map((times) => ms(quantile(times, 0.5))));
    row("Round trip, 95th percentile", ...trips.map((times) => ms(quantile(times, 0.95))));
    const bursts = SIDES.map(() => []);
    for (let run = 0; run < 7; run++) {
      for (const [side, time] of (await each((id) => server.run("burst", { id, count: 100 }))).entries())
        bursts[side].push(time);
    }
    const share = (times) => `${((100 * 100 * EXCHANGE_MS) / quantile(times, 0.5)).toFixed(1)}%`;
    row("Burst of 100 input switches, share of the wire's rate, median of 7", ...bursts.map(share));
    const slides = await each(async (id) => {
      const times = [];
      // A slightly different length each time, so that the last value meets each phase of an exchange.
      for (let run = 0; run < 9; run++)
        times.push(await server.run("slider", { id, count: 200, overMs: 2000 + 3 * run }));
      return times;
    });
    row("Slider settles, median of 9", ...slides.map((times) => ms(quantile(times, 0.5))));
    row("Slider settles, worst of 9", ...slides.map((times) => ms(Math.max(...times))));
    await runCleanUps();

    server = await sideBySide([placed("poll", "status-poll", { processor: "wall", interval: 0.01, wires: [] })]);
    const [polled] = await server.run("roundTrips", { ids: ["ours"], count: 300, pauseMs: 100 });
    row(
      "Round trip while polls fill the line, median and worst of 300",
      `${ms(quantile(polled, 0.5))}, ${ms(Math.max(...polled))}`,
      "–",
    );
  },

  ...SHOW_PARTS,

  async faults() {
    for (const [name, fault] of [
      ["a stray byte", { kind: "junk" }],
      ["a late reply", { kind: "late", ms: 1200 }],
    ]) {
      const server = await sideBySide();
      const counts = await each(async (id) => {
        await ask(server.lines[id].child, fault);
        return server.run("ownReplies", { id, count: 20 });
      });
      row(`Own replies among the 20 messages after ${name}`, ...counts);
      await runCleanUps();
    }
    const server = await sideBySide();
    const times = await each(async (id) => {
      await server.lines[id].unplug();
      await sleep(5000);
      await server.lines[id].plug();
      return server.run("firstSuccess", { id, limitMs: 40000 });
    });
    row("First command through after a replug", ...times.map((time) => (time === null ? "none in 40 s" : ms(time))));

    const ours = [
      ...FRAME,
      ...server.nodes.slice(0, 2),
      placed("poll", "status-poll", { processor: "wall", interval: 0.01, wires: [] }),
    ];
    const deploys = [];
    await server.http("POST", "flows", ours);
    for (let run = 0; run < 30; run++) {
      await sleep(run * 7);
      const started = (server.log().match(/Started (modified )?(flows|nodes)/g) ?? []).length;
      const start = performance.now();
      const changed = ours.map((node) => (node.processor ? { ...node, name: `run ${run}` } : node));
      await server.http("POST", "flows", changed, { "Node-RED-Deployment-Type": ["full", "flows", "nodes"][run % 3] });
      while (server.log().match(/Started (modified )?(flows|nodes)/g).length === started) await sleep(1);
      deploys.push(performance.now() - start);
    }
    row("Deploy while polling, worst of 30", ms(Math.max(...deploys)), "–");
  },

  async scan() {
    const { port } = await units("LVP615", 9600, "timer");
    const server = await start([]);
    const settings = { model: "LVP615", transport: "tcp", host: "127.0.0.1", port };
    const begun = performance.now();
    const { id } = (await server.http("POST", "led-processors/scans", { settings })).body;
    const progress = async () => (await server.http("GET", `led-processors/scans/${id}`)).body;
    while (!(await progress()).done) await sleep(100);
    row(
      `Find units, on a line with one (${(await progress()).found.length} found)`,
      ms(performance.now() - begun),
      "–",
    );
  },

  async scale() {
    const idle = await start([]);
    await sleep(5000);
    const base = await idle.run("heap");
    for (const [model, baudRate, count] of [
      ["LVP615", 9600, 100],
      ["LVP615", 9600, 1000],
      ["OVP-H4XL", 115200, 100],
      ["OVP-H4XL", 115200, 1000],
    ]) {
      await runCleanUps();
      const { port } = await units(model, baudRate, "timer");
      const nodes = Array.from({ length: count }, (_, index) => [
        { id: `wall${index}`, type: "led-processor", model, transport: "tcp", host: "127.0.0.1", port },
        placed(`poll${index}`, "status-poll", { processor: `wall${index}`, interval: 1 }),
      ]);
      const server = await start(nodes.flat());
      await sleep(15000);
      const { percent, heap, online } = await server.run("load", { ms: 40000 });
      row(
        `${count} × ${model} on TCP, polled every second (${online} online)`,
        `${percent.toFixed(1)}% of a core, ${(heap - base).toFixed(1)} MB`,
        "–",
      );
    }
  },

  /** Both run at the same time, since the host's speed drifts by more than they differ. */
  async guarded() {
    const servers = [];
    for (const guards of [{}, { holdBlackout: true, restore: "always" }]) {
      const { port } = await units("LVP615", 9600, "timer");
      const link = { model: "LVP615", transport: "tcp", host: "127.0.0.1", port };
      const nodes = Array.from({ length: 300 }, (_, index) => [
        { id: `wall${index}`, type: "led-processor", ...link, ...guards },
        placed(`poll${index}`, "status-poll", { processor: `wall${index}`, interval: 1 }),
      ]);
      servers.push(await start(nodes.flat()));
    }
    await sleep(15000);
    const loads = await Promise.all(servers.map((server) => server.run("load", { ms: 40000 })));
    row(
      "300 × LVP615 polled every second: without hold and restore, and with",
      ...loads.map(({ percent, online }) => `${percent.toFixed(1)}% of a core (${online} online)`),
    );
  },

  async endurance() {
    const { port } = await units("LVP615", 9600, "none");
    const server = await start([
      { id: "wall", type: "led-processor", model: "LVP615", transport: "tcp", host: "127.0.0.1", port },
      placed("ours", "led-command", { processor: "wall" }),
      placed("poll", "status-poll", { processor: "wall", interval: 1 }),
    ]);
    const heaps = await server.run("endurance", { id: "ours", count: 100000, samples: 5 });
    row("Heap after each 20,000 of 100,000 commands", `${heaps.map((heap) => heap.toFixed(1)).join(", ")} MB`, "–");
  },
};

async function main(chosen) {
  if (!findTool("socat")) throw new Error("The benchmark needs socat.");
  const unknown = chosen.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown) throw new Error(`Unknown part "${unknown}". Allowed: ${Object.keys(PARTS).join(", ")}.`);
  console.log(
    `${cpus().length} × ${cpus()[0].model}, Node ${process.version}; one exchange takes ${ms(EXCHANGE_MS)}\n`,
  );
  row("Measure", "This package", "Stock");
  row("---", "---", "---");
  for (const name of chosen.length > 0 ? chosen : Object.keys(PARTS)) await PARTS[name]().finally(runCleanUps);
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
