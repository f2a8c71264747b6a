const { UnitWall } = require("../../dist/lib/group/wall");
const { WallOverride } = require("../../dist/lib/overrides/override");
const { parseOverrideSettings } = require("../../dist/lib/overrides/settings");
const { SceneList } = require("../../dist/lib/scenes/scene-list");
const { scenesOf } = require("../../dist/lib/scenes/unit-scenes");
const { afterTest } = require("../support/clean-up");
const { lasting } = require("../support/rig");
const { WALLS } = require("../venue/walls");

const SCENES = {
  Door: { input: "Two" },
  Dim: { brightness: 10 },
  Exit: { input: "Three", brightness: 100 },
  Home: { input: "One" },
};

/** A wall in the venue test's words, with an override for each of `nodes`. They outlive `deploy` and `restart`, like the node that `onStart` gives. */
async function wallWith(
  model,
  nodes,
  { scenes = {}, opening = { input: "One", brightness: 50 }, onStart, ...config } = {},
) {
  const kind = WALLS[model];
  const before = ({ unit }) => kind.prepare?.(unit);
  const site = await lasting(model, { inputLabels: kind.inputLabels, picturePage: 1, before, ...config });
  const defined = Object.entries({ ...SCENES, ...scenes }).map(([name, set]) => ({ name, set }));
  const shown = () => kind.read(site.unit);
  const film = [];
  const handle = site.unit.handle.bind(site.unit);
  site.unit.handle = (body) => [handle(body), film.push(shown())][0];
  let overrides = {};
  let other;
  const closeNodes = () => [...Object.values(overrides), other].forEach((each) => each?.close());
  function startNodes(step) {
    const unit = site.wall.processor.unit();
    const store = { load: async () => {}, save: async () => {} };
    self.list = new SceneList({ id: "scenes", defined, overlays: "close", store, positions: new Map(), onChange() {} });
    scenesOf(unit).add(self.list);
    const entries = Object.entries(nodes).map(([id, node]) => [
      id,
      new WallOverride(new UnitWall(unit), parseOverrideSettings(id, node), site.wall.pendingWork, (error) => {
        throw error;
      }),
    ]);
    overrides = Object.fromEntries(entries);
    other = onStart?.(site.wall, step);
    afterTest(closeNodes);
  }
  const renew = (step) => async (meanwhile) => {
    closeNodes();
    await site[step](meanwhile, () => startNodes(step));
  };
  const self = {
    site,
    shown,
    unit: site.unit,
    override: (id) => overrides[id],
    /** The values that the wall has had of these keys since the last call, with black as "black". */
    seen(key) {
      const values = film.splice(0).map((frame) => (frame.isBlack || frame.brightness === 0 ? "black" : frame[key]));
      return values.filter((value, index) => index === 0 || value !== values[index - 1]);
    },
    start: (id) => site.wall.settle(overrides[id].start()),
    end: (id) => site.wall.settle(overrides[id].end()),
    send: (payload) => site.wall.send(payload),
    wait: (ms) => site.wall.wait(ms),
    state: () => site.wall.state(),
    frontPanel: (change) => kind.frontPanel(site.unit, change, { picturePage: 1 }),
    async powerCut() {
      site.wall.simulator.setPower(1, false);
      site.wall.link.pull();
      await self.wait(2000);
      site.wall.simulator.setPower(1, true);
      site.wall.link.isPlugged = true;
      await self.wait(4000);
    },
    deploy: renew("deploy"),
    restart: renew("restart"),
  };
  startNodes();
  if (opening) await self.send(opening);
  await self.wait(2000);
  film.length = 0;
  site.wall.clear();
  return self;
}

module.exports = { MODELS: ["LVP615", "OVP-M2X", "LBM808", "MCTRL660", "VX4S", "VX1000"], wallWith };
