const { Group } = require("../../dist/lib/group/group");
const { SceneList } = require("../../dist/lib/scenes/scene-list");
const { scenesOf } = require("../../dist/lib/scenes/unit-scenes");
const { rig } = require("./rig");

/** A rig for each `[model, config]`, on one clock. `applied` notes when each simulated unit's picture changed. */
async function venue(...lines) {
  const walls = [];
  const applied = [];
  for (const [model, config] of lines) walls.push(await rig(model, { ...config, beside: walls[0] }));
  const members = walls.flatMap((wall, line) =>
    [...wall.simulator.units].map(([address, simulated]) => {
      const unit = wall.processor.unit(address);
      const handle = simulated.handle.bind(simulated);
      const inputOf = () => simulated.registers?.get(0x15) ?? simulated.main;
      simulated.handle = (body) => {
        const before = inputOf();
        const answer = handle(body);
        if (inputOf() !== before) applied.push({ line, address, at: performance.now() });
        return answer;
      };
      unit.watch(() => {});
      return { processor: `line${line}`, name: `Line ${line}`, unit, simulated };
    }),
  );
  const [{ wait, settle, pendingWork }] = walls;
  await wait(2000);
  for (const wall of walls) wall.clear();

  function groupOf(chosen = members, broadcast = false, defined = undefined) {
    const group = new Group(chosen, broadcast);
    const store = { load: async () => {}, save: async () => {} };
    if (defined)
      group.scenes.own = new SceneList({ defined, overlays: "close", store, positions: new Map(), onChange() {} });
    const post = (payload) => group.send(payload, pendingWork).catch((error) => error);
    return { group, post, send: (payload) => settle(post(payload)) };
  }
  function giveScenes({ unit }, defined) {
    const store = { load: async () => {} };
    scenesOf(unit).lists.add(new SceneList({ defined, overlays: "close", store, positions: new Map(), onChange() {} }));
  }
  const spread = () => applied.at(-1).at - applied[0].at;
  return {
    walls,
    members,
    units: members.map(({ simulated }) => simulated),
    applied,
    spread,
    groupOf,
    giveScenes,
    wait,
    settle,
  };
}

module.exports = { venue };
