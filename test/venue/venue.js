// Processors, scene lists and a group on a fake clock, with a camera on every simulated wall.
const FakeTimers = require("@sinonjs/fake-timers");
const { parseCommands } = require("../../dist/lib/commands/parse");
const { Group } = require("../../dist/lib/group/group");
const { Sender } = require("../../dist/lib/jobs/sender");
const { Processor } = require("../../dist/lib/processor/processor");
const { parseSettings } = require("../../dist/lib/processor/settings");
const { looksOf, memoriesOf, parseLooks } = require("../../dist/lib/processor/stored-looks");
const { performScene } = require("../../dist/lib/scenes/request");
const { SceneList } = require("../../dist/lib/scenes/scene-list");
const { scenesOf } = require("../../dist/lib/scenes/unit-scenes");
const { Simulator } = require("../../dist/lib/simulator/simulator");
const { cable } = require("../support/rig");
const { WALLS } = require("./walls");

function memoryStore() {
  let stored;
  return { load: async () => stored, save: async (value) => void (stored = value) };
}

/** The part of a message that this model has commands for. */
function fitted(wall, { pipInput, pip, contrast, ...set }) {
  const fit = { ...set, ...(wall.hasContrast && contrast !== undefined && { contrast }) };
  if (wall.pipInputs) Object.assign(fit, pipInput === undefined ? { pip } : { pipInput: wall.pipInputs[pipInput] });
  // An LBM808 is not black at a brightness of 0 alone, and an OVP has no 0.
  if (fit.brightness === 0 && (wall.hasOwnBlackout || wall.hasContrast)) fit.brightness = 2;
  if (fit.brightness === undefined && (fit.blackout === undefined || wall.hasOwnBlackout)) delete fit.transition;
  const entries = Object.entries(fit).filter(([, value]) => value !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : { brightness: 30 };
}

/** What every wall takes. An OVP has no PIP, so only a venue without one can name it. */
function fittedToAll(walls, { input, pip, brightness, blackout, transition }) {
  const strictest = walls.find((wall) => wall.hasOwnBlackout) ?? walls.find((wall) => wall.hasContrast) ?? walls[0];
  return fitted(strictest, { input, pip, brightness, blackout, transition });
}

class Venue {
  clock = FakeTimers.install({ toFake: ["setTimeout", "clearTimeout", "performance", "Date"] });
  walls = [];

  constructor({ lines, scenes, isBroadcast, hasGroupScenes }) {
    this.isBroadcast = isBroadcast;
    this.lines = lines.map(({ model, addresses, isPolled, ...config }) => {
      const simulator = new Simulator(model, addresses);
      const line = { simulator, link: cable(simulator), memories: new Map(), isPolled, log: [] };
      line.config = { model, transport: "simulator", inputLabels: WALLS[model].inputLabels, ...config };
      for (const [address, simulated] of simulator.units) {
        const wall = { ...WALLS[model], line, address, simulated, film: [], store: memoryStore(), cues: new Map() };
        wall.holds = config.holdBlackout;
        wall.name = `${model} ${this.walls.push(wall) - 1}`;
        wall.scenes = scenes.map((set, index) => ({ name: `Cue ${index}`, set: fitted(wall, set) }));
        wall.prepare?.(simulated);
        const handle = simulated.handle.bind(simulated);
        simulated.handle = (body) => {
          const answer = handle(body);
          const shown = wall.read(simulated);
          if (JSON.stringify(shown) !== JSON.stringify(wall.film.at(-1))) wall.film.push(shown);
          return answer;
        };
      }
      return line;
    });
    // Without scenes of its own, the group steps through its units'.
    const own = hasGroupScenes ? scenes.slice(0, 2) : [];
    const defined = own.map((set, index) => ({ name: `Group ${index}`, set: fittedToAll(this.walls, set) }));
    this.whole = { scenes: defined, store: memoryStore(), cues: new Map() };
    for (const wall of this.walls) Object.assign(wall, { groupScenes: defined, captured: {} });
    this.start();
  }

  start() {
    this.sender = new Sender();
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
  }

  async stop() {
    this.sender.close();
    await Promise.all(this.lines.map(({ processor }) => processor.close()));
    await this.wait(0);
  }

  /** Leaves only what the files would hold. */
  forget() {
    for (const line of this.lines) {
      const settings = parseSettings(line.config);
      const text = JSON.stringify(looksOf(settings, line.memories));
      line.memories = memoriesOf(settings, text && parseLooks(JSON.parse(text)));
    }
  }

  wait(ms) {
    return this.clock.tickAsync(ms);
  }

  /** `request` holds commands, or is one for a scene node. Without a wall, it is for the group. */
  async send(wall, request) {
    if (!wall) return this.group.send(request, this.sender);
    if (["recall", "next", "capture"].some((verb) => verb in request))
      return performScene(wall.list, wall.unit, this.sender, request);
    return wall.unit.submit({ kind: "command", values: parseCommands(wall.unit.model, request) }, this.sender);
  }

  async close() {
    await this.stop();
    const timersLeft = this.clock.countTimers();
    this.clock.uninstall();
    return timersLeft;
  }
}

module.exports = { fitted, fittedToAll, Venue };
