const { FAMILIES } = require("../../dist/lib/devices/models");
const assert = require("../support/assert");
const { rig } = require("../support/rig");

const box = { x: 8, y: 16, width: 640, height: 360 };
const SAMPLES = {
  NovaStar: { brightness: 200, testPattern: "greyRamp", freeze: true, blackout: true },
  OVP: {
    userMode: 12,
    input: "USB",
    input2: "CVBS",
    brightness: 33,
    color: { red: 1, green: 2, blue: 3 },
    mute: true,
    volume: 7,
    blackout: true,
  },
  LVP615: {
    resolution: "1920x1200@60",
    customResolution: "1280x720@50",
    outputWindow: box,
    crop: box,
    mosaicSync: true,
    v2Port: "YPBPR",
    audio: { ad1: "DP", ad2: "EXT" },
    hotBackup: { v1: true, hdmi: false, vga1: true },
    pipWindows: { layout: 1, main: box, sub: box },
    pipLayout: 2,
    textKey: { mode: "above", red: 1, green: 2, blue: 3 },
    input: "EXT",
    preview: "DP",
    bypass: true,
    mosaic: true,
    pip: "pip",
    pipInput: "V1",
    text: true,
    textInput: "DVI",
    brightness: 22,
    blackout: true,
    blackLevel: 3,
    saturationByInput: { V1: 1, V2: 2, HDMI: 3, DVI: 4, DP: 5, EXT: 6, YPBPR: 7 },
    saturation: 9,
    sharpness: "sharp",
    freeze: true,
    usageLog: true,
    usageLogPeriod: 40,
  },
  LBM808: {
    input: "SDI",
    pip: "pop",
    pipInput: "CVBS",
    pipPosition: 2,
    brightness: 1,
    contrast: 2,
    blackout: true,
    saturation: 3,
    sharpness: "sharp",
    aspect: "4:3",
    backlight: 4,
  },
};

for (const model of FAMILIES) {
  describe(`${model.family} state`, () => {
    for (const { name } of model.commands.filter((command) => command.kind === "setting")) {
      it(`${name}: set it, read it back, send the state again`, async () => {
        const value = { ...SAMPLES[model.family], brightnessLimit: 30 }[name];
        const wall = await rig(model.name, { picturePage: 1 });
        assert.deepEqual((await wall.send({ [name]: value })).set[name], value);
        // After an outage, what can be read comes from the unit alone.
        wall.link.drop();
        await wall.wait(1000);
        if (model.name === "LBM808" && /^(input|pip)/.test(name)) {
          assert.equal((await wall.poll())[name], undefined);
          await wall.send({ [name]: value });
        }
        const state = await wall.poll();
        assert.deepEqual(state[name], value);

        await wall.send({ [name]: state[name] });
        await wall.send(state);
        // Sending an OVP the settings of its user mode puts it on live settings.
        assert.deepEqual(await wall.poll(), name === "userMode" ? { ...state, userMode: null } : state);
      });
    }

    it("reports only keys that the reference names", async () => {
      const wall = await rig(model.name, { picturePage: 1 });
      const named = [
        "model",
        "online",
        "readBack",
        ...model.commands.map(({ name }) => name),
        ...Object.keys(model.readOnly),
      ];
      assert.deepEqual(
        Object.keys(await wall.poll()).filter((key) => !named.includes(key)),
        [],
      );
    });

    it("writes nothing on connecting and polling", async () => {
      const wall = await rig(model.name, { before: ({ link }) => (link.isPlugged = false) });
      wall.pollEvery(500);
      wall.link.isPlugged = true;
      await wall.wait(20000);
      assert(wall.requests.length > 20);
      assert.deepEqual(wall.writes(), []);
    });
  });
}
