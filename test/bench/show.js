// The parts that an audience and an operator notice: scenes, groups and the panel.
const { Agent, get, request } = require("node:http");
const { afterTest, runCleanUps } = require("../support/clean-up");
const { sleep, until } = require("../support/tools");
const { ask, ms, placed, quantile, row, sideBySide, SIDES, start, units } = require("./rig");

const INPUT_COMMAND = 0x00;
const BRIGHTNESS_COMMAND = 0x16;
const YPBPR = 8;
const FRAME_MS = (13 * 10 * 1000) / 9600;
const ANSWER_BIT = 0x80;
const INPUTS = ["DVI", "HDMI"];
const SCENES = INPUTS.map((input, index) => ({ name: input, set: { input, brightness: 40 + 20 * index } }));

const now = () => Number(process.hrtime.bigint()) / 1e6;
const summary = (times) => `${ms(quantile(times, 0.5))}, ${ms(Math.max(...times))}`;
const switchesAt = async (child) =>
  (await ask(child, "requests")).filter(({ command }) => (command & ~ANSWER_BIT) === INPUT_COMMAND).map(({ at }) => at);
const lvp615 = (id, port) => ({
  id,
  type: "led-processor",
  model: "LVP615",
  transport: "tcp",
  host: "127.0.0.1",
  port,
});

async function scenes() {
  const server = await sideBySide([
    placed("scenes", "led-scene", { processor: "wall", scenes: SCENES, overlays: "close" }),
  ]);
  const times = SIDES.map(() => []);
  for (let run = -10; run < 100; run++) {
    const input = INPUTS[Math.abs(run) % 2];
    for (const [index, side] of SIDES.entries()) {
      const { child } = server.lines[side];
      await switchesAt(child);
      const at = await server.run(
        "trigger",
        side === "ours" ? { ids: ["scenes"], payload: input } : { ids: ["stock"], payload: { input } },
      );
      const [switched] = await switchesAt(child);
      if (run >= 0) times[index].push(switched - at);
    }
  }
  row("Scene trigger to picture, median of 100", ...times.map((each) => ms(quantile(each, 0.5))));
  row("Scene trigger to picture, 95th percentile", ...times.map((each) => ms(quantile(each, 0.95))));
}

async function blackout() {
  const cells = [];
  for (const holdBlackout of [true, false]) {
    const { child, port } = await units("LVP615", 9600, "timer");
    const server = await start([
      { ...lvp615("wall", port), holdBlackout },
      placed("ours", "led-command", { processor: "wall" }),
    ]);
    await sleep(2000);
    const times = [];
    for (let run = 0; run < 15; run++) {
      await ask(child, "requests");
      const at = await server.run("urgentBehind", { id: "ours", count: 41, afterMs: 10 + 2 * run });
      const black = (await ask(child, "requests")).find(
        ({ command }) => (command & ~ANSWER_BIT) === BRIGHTNESS_COMMAND,
      );
      times.push(black.at - FRAME_MS - at);
    }
    cells.push(summary(times));
    await runCleanUps();
  }
  row("Blackout to the wire behind 40 switches, median and worst of 15: with holdBlackout, and without", ...cells);
}

async function overrides() {
  const { child, port } = await units("LVP615", 9600, "timer");
  const scenes = [...SCENES, { name: "Camera", set: { input: "DVI" } }, { name: "Exit", set: { input: "YPBPR" } }];
  const server = await start([
    lvp615("wall", port),
    placed("ours", "led-command", { processor: "wall" }),
    placed("scenes", "led-scene", { processor: "wall", scenes, overlays: "close" }),
    placed("notice", "led-override", { processor: "wall", scene: "Camera" }),
    placed("emergency", "led-override", { processor: "wall", scene: "Exit", priority: "emergency" }),
  ]);
  await sleep(2000);
  const trigger = (id, payload) => server.run("trigger", { ids: [id], payload });
  const times = { scenes: [], notice: [] };
  for (let run = -10; run < 100; run++)
    for (const id of Object.keys(times)) {
      await trigger("scenes", "HDMI");
      await sleep(100 + ((Math.abs(run) * 37) % 100));
      await switchesAt(child);
      const at = await trigger(id, id === "notice" ? true : "Camera");
      const [switched] = await switchesAt(child);
      if (run >= 0) times[id].push(switched - at);
      if (id === "notice") await trigger(id, false);
    }
  row(
    "Trigger to picture, median of 100: a notice, and its scene",
    ...[times.notice, times.scenes].map((each) => ms(quantile(each, 0.5))),
  );

  const waits = [];
  for (let run = 0; run < 15; run++) {
    await ask(child, "requests");
    const at = await server.run("urgentBehind", {
      id: "ours",
      override: "emergency",
      count: 41,
      afterMs: 10 + 2 * run,
    });
    const requests = await ask(child, "requests");
    waits.push(
      requests.find(({ command, input }) => (command & ~ANSWER_BIT) === INPUT_COMMAND && input === YPBPR).at -
        FRAME_MS -
        at,
    );
  }
  row("An emergency's switch to the wire behind 40 others, median and worst of 15", summary(waits), "–");
}

async function groups() {
  for (const [name, links, chain, broadcast] of [
    ["16 on one line, with broadcast", 1, 16, true],
    ["4 on one line, addressed", 1, 4, false],
    ["16 on separate links", 16, 1, false],
    ["160 on separate links", 160, 1, false],
  ]) {
    const { child, port } = await units("LVP615", 9600, "timer", chain);
    const processors = Array.from({ length: links }, (_, index) => `wall${index}`);
    const sceneNodes = processors.flatMap((processor) =>
      Array.from({ length: chain }, (_, index) =>
        placed(`${processor}-${index}`, "led-scene", { processor, address: index + 1, scenes: SCENES }),
      ),
    );
    const server = await start([
      ...processors.map((id) => lvp615(id, port)),
      ...sceneNodes,
      placed("group", "led-group", { processors, addresses: processors.map(() => `1-${chain}`), broadcast }),
    ]);
    await sleep(3000 + 800 * chain);
    const cells = [];
    for (const ids of [["group"], sceneNodes.map(({ id }) => id)]) {
      const spreads = [];
      let frames;
      for (let run = -4; run < 16; run++) {
        const input = INPUTS[Math.abs(run) % 2];
        await switchesAt(child);
        await server.run("trigger", { ids, payload: ids[0] === "group" ? { scene: input } : input });
        const times = await switchesAt(child);
        frames = times.length;
        if (run >= 0) spreads.push(Math.max(...times) - Math.min(...times));
      }
      cells.push(`${summary(spreads)} (${frames} switching frames)`);
    }
    row(`Spread of ${name}, median and worst of 16: a group, and a led-scene each`, ...cells);
    await runCleanUps();
  }
}

/** With a page open the tiles' readings are fresh. Without one, they are read first. */
async function tiles() {
  for (const chain of [4, 16]) {
    const cells = [];
    for (const isFresh of [true, false]) {
      const { child, port } = await units("LVP615", 9600, "timer", chain);
      const members = { processors: ["wall"], addresses: [`1-${chain}`] };
      const server = await start([
        lvp615("wall", port),
        placed("group", "led-group", { ...members, broadcast: true }),
        placed("panel", "led-panel", { ...members, wires: [] }),
      ]);
      await sleep(1000);
      const page = isFresh && get(`${server.url}/led/api/events`, (stream) => stream.on("error", () => {}).resume());
      afterTest(() => page && page.on("error", () => {}).destroy());
      await sleep(isFresh ? 1500 * chain : 200 * chain);
      const times = [];
      for (let run = 0; run < 12; run++) {
        await sleep(1100 + 37 * run);
        await switchesAt(child);
        const at = await server.run("trigger", { ids: ["group"], payload: { input: INPUTS[run % 2] } });
        times.push(Math.max(...(await switchesAt(child))) - at);
      }
      cells.push(summary(times));
      await runCleanUps();
    }
    row(`Trigger to picture, ${chain} tiles, median and worst of 12: with fresh readings, and without`, ...cells);
  }
}

async function panel() {
  const { child, port } = await units("LVP615", 9600, "timer");
  const server = await start([lvp615("wall", port), placed("panel", "led-panel", { wires: [] })]);
  const api = `${server.url}/led/api`;
  const agent = new Agent({ keepAlive: true });
  afterTest(() => agent.destroy());
  const press = (route) =>
    new Promise((resolve) =>
      request(`${api}/units/wall/${route}`, { method: "POST", agent }, (answer) =>
        answer.resume().on("end", resolve),
      ).end(),
    );
  const pages = [];
  const openPages = async (count) => {
    while (pages.length < count) {
      const page = { at: 0 };
      const client = get(`${api}/events`, (stream) =>
        stream
          .on("error", () => {})
          .on("data", (chunk) => {
            if (page.wanted && chunk.includes(page.wanted)) Object.assign(page, { wanted: undefined, at: now() });
          }),
      ).on("error", () => {});
      afterTest(() => client.destroy());
      pages.push(page);
    }
    await sleep(3000);
  };
  const presses = async () => {
    const [toWire, toPages] = [[], []];
    for (let run = -10; run < 100; run++) {
      const input = INPUTS[Math.abs(run) % 2];
      await sleep((Math.abs(run) * 37) % 100);
      await switchesAt(child);
      for (const page of pages) page.wanted = `"input":"${input}"`;
      const at = now();
      await press(`input/${input}`);
      await until(() => pages.every(({ wanted }) => !wanted));
      const [switched] = await switchesAt(child);
      if (run < 0) continue;
      toWire.push(switched - FRAME_MS - at);
      toPages.push(Math.max(...pages.map((page) => page.at)) - switched);
    }
    return { toWire, toPages };
  };

  const polls = [];
  for (const count of [0, 1, 50]) {
    await openPages(count);
    await ask(child, "requests");
    await sleep(20000);
    polls.push((await ask(child, "requests")).length);
  }
  row("Requests to the unit in 20 s, with 0, 1 and 50 pages", polls.join(", "), "–");
  const { toWire, toPages } = await presses();
  row("Press to first byte on the wire, with 50 pages, median and worst of 100", summary(toWire), "–");
  row("Unit's switch to the last of 50 pages, median and worst of 100", summary(toPages), "–");
}

module.exports = { scenes, blackout, overrides, groups, tiles, panel };
