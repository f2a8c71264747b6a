const fc = require("fast-check");
const { SceneList } = require("../../dist/lib/scenes/scene-list");
const assert = require("../support/assert");
const { rig } = require("../support/rig");

const sceneOf = (inputs, overlays) =>
  fc
    .record({
      inputs: fc.shuffledSubarray(inputs, { minLength: 2, maxLength: 2 }),
      overlay: fc.nat(overlays.length - 1),
      brightness: fc.constantFrom(20, 80),
    })
    .map(({ inputs: [input, second], overlay, brightness }) => ({ input, brightness, ...overlays[overlay](second) }));

const FAMILIES = {
  LVP615: {
    scenes: sceneOf(
      ["HDMI", "DVI", "DP", "V1"],
      [
        () => ({}),
        () => ({ take: true }),
        (pipInput) => ({ pipInput }),
        (textInput) => ({ textInput }),
        (preview) => ({ preview }),
      ],
    ),
    shown: ({ inputs, main, sub, mode }) => ({
      input: inputs[main],
      ...(/^(pip|text)/.test(mode) && { [`${mode}Input`]: inputs[sub] }),
    }),
  },
  LBM808: {
    scenes: sceneOf(
      ["HDMI", "SDI", "VGA"],
      [() => ({}), (pipInput) => ({ pipInput }), (pipInput) => ({ pip: "pop", pipInput })],
    ),
    shown({ main, sub, pip }) {
      const names = { 5: "VGA", 8: "HDMI", 9: "SDI" };
      return { input: names[main], ...(pip > 0 && { pipInput: names[sub] }) };
    },
  },
};

describe('with overlays: "close"', () => {
  for (const [model, { scenes, shown }] of Object.entries(FAMILIES)) {
    it(`${model}: any scene follows any other`, () =>
      fc.assert(
        fc.asyncProperty(fc.array(scenes, { minLength: 2, maxLength: 6 }), async (sets) => {
          const wall = await rig(model);
          const defined = sets.map((set, index) => ({ name: String(index), set }));
          const list = new SceneList({
            defined,
            overlays: "close",
            store: { load: async () => {} },
            positions: new Map(),
            onChange() {},
          });
          try {
            for (const { name, set } of defined) {
              assert.equal(
                (await wall.settle(list.recall(wall.processor.unit(), wall.pendingWork, name))).status,
                "confirmed",
              );
              const pictures = Object.entries(set).filter(([key]) => /input$/i.test(key));
              assert.deepEqual(shown(wall.unit), Object.fromEntries(pictures));
            }
          } finally {
            await wall.close();
          }
        }),
        { seed: 11, numRuns: 150 },
      ));
  }
});
