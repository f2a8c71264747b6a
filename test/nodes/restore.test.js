const assert = require("../support/assert");
const { describeOverLinks, device } = require("../support/devices");
const { flow } = require("../support/flow");
const { brightnessOf, MODELS } = require("../support/recorder");
const { until } = require("../support/tools");

describeOverLinks("restore", (transport) => {
  for (const model of MODELS) {
    it(`${model}: outlasts a power cut with a deploy in it`, async () => {
      const wall = await device(model, transport);
      const input = model === "LBM808" ? "SDI" : "EXT";
      const config = { ...wall.config, restore: true, timeout: 300 };
      const scenes = [
        { name: "Day", set: { input, brightness: 90 } },
        { name: "Night", set: { brightness: 10 } },
      ];
      const nodes = { node: { type: "led-scene", scenes } };
      const run = await flow(config, nodes);
      await run.send("node", "Day");
      wall.simulator.setPower(1, false);
      // An adapter on the same circuit goes down with the unit.
      await wall.unplug();
      await run.shows("node", /^offline/);
      const waiting = run.post("node", "Night");
      await until(() => run.node("processor").processor.link.queue.jobs.length > 0);
      await run.deploy("full", config, nodes);
      assert.deepEqual(
        run.outputs.filter(({ ticket }) => ticket === waiting),
        [],
      );

      wall.simulator.setPower(1, true);
      await wall.plug();
      await run.shows("node", new RegExp(`^Night · ${input}`));
      assert.equal(brightnessOf(wall.unit), 10);
      const restored = () => run.calls("processor", "warn").filter((line) => /look is restored/.test(line));
      await until(() => restored()[0]);
      assert.equal(restored().length, 1);
    });
  }
});
