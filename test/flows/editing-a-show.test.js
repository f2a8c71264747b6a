const assert = require("../support/assert");
const { panelNode, processor, scenesNode, TAB, withPanel } = require("../support/panel");
const { until } = require("../support/tools");

const [One, Two, Three, Four] = ["HDMI", "DVI", "DP", "V1"].map((input) => ({ input }));
const nodesWith = (scenes) => [processor("a"), ...(scenes ? [scenesNode("a", scenes)] : []), panelNode()];

describe("editing the scenes during a show", function () {
  this.timeout(90000);

  it("keeps the place, and leaves active only a scene that is as it was", async () => {
    const server = await withPanel(nodesWith({ One, Two, Three, Four }));
    const send = async (body) => (await server.post("units/a", body)).body;
    const active = async () => (await server.get("units/a")).body.state?.activeScene;
    const deploy = (type, scenes) => server.deploy(type, [TAB, ...nodesWith(scenes)]);
    const isNoneActive = async () => (await server.get("units/a")).body.state?.input && !(await active());

    await send({ scene: "Three" });
    await deploy("full", { One: Two, Two, Three, Four });
    await until(async () => (await active()) === "Three");
    await deploy("nodes", { One, Two, Third: Three, Four });
    await until(isNoneActive);
    assert.equal((await send({ next: true })).scene, "Four");

    await deploy("nodes", { One, Two, Four: { ...Four, brightness: 10 } });
    await until(isNoneActive);
    await send({ capture: "Mine" });
    await send({ scene: "Mine" });
    await send({ delete: "Mine" });
    assert.equal(await active(), undefined);
    await send({ scene: "Two" });
    await deploy("nodes");
    await until(isNoneActive);
  });
});
