// Processors, scene lists and a group on a fake clock, with a camera on every simulated wall.
const FakeTimers = require("@sinonjs/fake-timers");
const { parseCommands } = require("../../dist/lib/commands/parse");
const { Group } = require("../../dist/lib/group/group");
const { PendingWork } = require("../../dist/lib/jobs/pending-work");
const { Processor } = require("../../dist/lib/processor/processor");
const { parseSettings } = require("../../dist/lib/processor/settings");
const { looksOf, memoriesOf, parseLooks } = require("../../dist/lib/processor/stored-looks");
const { performScene } = require("../../dist/lib/scenes/request");
const { SceneList } = require("../../dist/lib/scenes/scene-list");
const { scenesOf } = require("../../dist/lib/scenes/unit-scenes");
const { Simulator } = require("../../dist/lib/simulator/simulator");
const { cable } = require("../support/rig");
const { fitted, fittedToAll } = require("./requests");
const { QUIRKS, WALLS } = require("./walls");

const LONGEST_SCRIPT_MS = 600_000;

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

function memoryStore() {
  let stored;
  return { load: async () => stored, save: async (value) => void (stored = value) };
}

const shownBy = (wall) => wall.read(wall.simulated);

/** Adds what the wall shows to its film, with the time. */
function takeFrame(wall, more) {
  wall.shown = shownBy(wall);
  wall.film.push({ ...wall.shown, at: performance.now(), ...more });
}

function mountCamera(wall) {
  const { simulated } = wall;
  const handle = simulated.handle.bind(simulated);
  simulated.handle = (body) => {
    const answer = handle(body);
    const shown = shownBy(wall);
    if (Object.keys(shown).some((key) => shown[key] !== wall.shown?.[key])) takeFrame(wall);
    return answer;
  };
}

class Venue {
  clock = FakeTimers.install({ toFake: ["setTimeout", "clearTimeout", "performance", "Date"] });
  walls = [];
  restarts = 0;
  /** The episode's messages. */
  sent = [];
  /** The kinds of its troubles. */
  troubles = [];

  /** `startNodes` adds further nodes at every start, and gives them for closing. */
  constructor({ lines, scenes, isBroadcast, hasGroupScenes }, startNodes = () => []) {
    this.startNodes = startNodes;
    this.isBroadcast = isBroadcast;
    this.lines = lines.map(({ model, addresses, isPolled, quirk, ...config }) => {
      const simulator = new Simulator(model, addresses);
      const line = { simulator, link: cable(simulator), memories: new Map(), isPolled, log: [], walls: [] };
      line.config = { model, transport: "simulator", inputLabels: WALLS[model].inputLabels, ...config };
      for (const [address, simulated] of simulator.units) {
        const wall = { ...WALLS[model], venue: this, model, quirk, line, address, simulated, film: [] };
        Object.assign(wall, {
          holds: config.holdBlackout,
          store: memoryStore(),
          cues: new Map(),
          captured: {},
          places: [null],
        });
        wall.name = `${model} ${this.walls.push(wall) - 1}`;
        wall.scenes = scenes.map((set, index) => ({ name: `Cue ${index}`, set: fitted(wall, set) }));
        wall.prepare?.(simulated);
        Object.assign(simulated.traits, QUIRKS[quirk]);
        line.walls.push(wall);
        mountCamera(wall);
      }
      return line;
    });
    // Without scenes of its own, the group steps through its units'.
    const own = hasGroupScenes ? scenes.slice(0, 2) : [];
    const defined = own.map((set, index) => ({ name: `Group ${index}`, set: fittedToAll(this.walls, set) }));
    this.whole = { scenes: defined, store: memoryStore(), cues: new Map(), places: [null] };
    for (const wall of this.walls) wall.groupScenes = defined;
    this.start();
  }

  start() {
    this.pendingWork = new PendingWork();
    for (const line of this.lines) {
      const host = { memories: line.memories, warn: (text) => line.log.push(text) };
      line.processor = new Processor(parseSettings(line.config), host, { transport: line.link });
      line.processor.hold();
    }
    for (const wall of this.walls) {
      const unit = (wall.unit = wall.line.processor.unit(wall.address));
      const { scenes: defined, store, cues: positions } = wall;
      wall.list = new SceneList({ defined, overlays: "close", store, positions, onChange() {} });
      scenesOf(unit).add(wall.list);
      unit.watch(() => {});
      if (wall.line.isPolled) unit.poll({ intervalMs: 1000 });
    }
    const members = this.walls.map(({ name, unit }) => ({ processor: name, name, unit }));
    this.group = new Group(members, this.isBroadcast);
    const { scenes: defined, store, cues: positions } = this.whole;
    this.group.scenes.own = new SceneList({ defined, overlays: "close", store, positions, onChange() {} });
    this.nodes = this.startNodes(this);
  }

  async stop() {
    for (const node of this.nodes) node.close();
    this.pendingWork.close();
    await Promise.all(this.lines.map(({ processor }) => processor.close()));
    await sleep(0);
  }

  /** Leaves only what the files would hold. */
  forget() {
    this.restarts++;
    for (const line of this.lines) {
      const settings = parseSettings(line.config);
      line.memories = memoriesOf(settings, parseLooks(JSON.parse(JSON.stringify(looksOf(settings, line.memories)))));
    }
  }

  /** Runs the clock until the script has ended. */
  async run(script) {
    let hasEnded = false;
    const mark = () => (hasEnded = true);
    script.then(mark, mark);
    for (const end = performance.now() + LONGEST_SCRIPT_MS; !hasEnded; await this.clock.nextAsync())
      if (performance.now() > end) throw new Error("The episode never ended");
    return script;
  }

  /** `request` holds commands, or is one for a scene node. */
  async send({ target, walls: [wall], request }) {
    if (target === "group") return this.group.send(request, this.pendingWork);
    if (["recall", "next", "capture"].some((verb) => verb in request))
      return performScene(wall.list, wall.unit, this.pendingWork, request);
    const unit = target === "addressZero" ? wall.line.processor.unit(0) : wall.unit;
    return unit.submit({ kind: "command", values: parseCommands(unit.model, request) }, this.pendingWork);
  }

  async close() {
    await this.run(this.stop());
    const timersLeft = this.clock.countTimers();
    this.clock.uninstall();
    return timersLeft;
  }
}

module.exports = { shownBy, sleep, takeFrame, Venue };
