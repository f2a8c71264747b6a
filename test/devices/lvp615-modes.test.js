const assert = require("../support/assert");
const { rig } = require("../support/rig");

const [V1, VGA1, HDMI, DVI, DP] = [0, 2, 4, 5, 6];
const TAKE = 0x8c;
const isTake = (body) => body[2] === TAKE;

describe("LVP615 modes", () => {
  // The document lists no code for TAKE mode, so the unit might show any.
  for (const takeModeCode of [0x07, 0x02, 0x00]) {
    describe(`with ${takeModeCode} as the status code of TAKE mode`, () => {
      const start = () => rig("LVP615", { before: ({ unit }) => (unit.takeModeCode = takeModeCode) });

      it("takes from cold, does nothing the second time, and takes again", async () => {
        const wall = await start();
        assert.deepEqual((await wall.send({ input: "DVI", take: true })).set, { input: "DVI", take: true });
        assert.deepEqual(await wall.send({ input: "DVI", take: true }), {
          status: "confirmed",
          set: { input: "DVI" },
          frames: [],
        });
        await wall.send({ input: "DP", take: true });
        assert.deepEqual(wall.brief(), ["89 01", "8A 05", "8C 00", "8B 06", "8C 00"]);
        assert.has(await wall.poll(), { mode: "take", input: "DP", preview: "DVI", pip: "off" });
      });

      for (const mode of ["takeReady", "take", "switch"]) {
        for (const [message, expected] of [
          [{ input: "DP" }, { main: DP, mode: "switch" }],
          [
            { input: "DP", take: true },
            { main: DP, mode: "take" },
          ],
          [{ pipInput: "V1" }, { main: HDMI, sub: V1, mode: "pip" }],
          [{ bypass: true }, { bypass: 1 }],
        ]) {
          it(`does ${JSON.stringify(message)} after the front panel went to ${mode}`, async () => {
            const wall = await start();
            if (mode === "switch") await wall.send({ preview: "DVI" });
            wall.unit.mode = mode;
            await wall.send(message);
            assert.has(wall.unit, expected);
          });
        }
      }
    });
  }

  for (const [overlay, open, off] of [
    ["pip", { pipInput: "VGA1" }, "off"],
    ["text", { textInput: "VGA1" }, false],
  ]) {
    it(`closes ${overlay} only when the message asks`, async () => {
      const wall = await rig("LVP615");
      await wall.send(open);
      wall.clear();
      for (const message of [
        { input: "DVI", pipLayout: 2 },
        { preview: "DVI" },
        { input: "DVI", take: true },
        { mosaic: true },
      ]) {
        assert.match((await wall.fail(message)).toString(), new RegExp(`^REFUSED.*is open.*Add ${overlay}: `));
      }
      await wall.send({ input: "HDMI" });
      assert.deepEqual(wall.writes(), []);

      await wall.send({ input: "DVI", ...open });
      assert.has(wall.unit, { main: DVI, sub: VGA1, mode: overlay });
      await wall.send({ input: "DP", [overlay]: off });
      assert.has(wall.unit, { main: DP, mode: "switch" });
    });
  }

  it("does not close a PIP that the front panel has just opened", async () => {
    const wall = await rig("LVP615");
    wall.unit.mode = "pip";
    assert.match((await wall.fail({ input: "DVI" })).message, /PIP is open/);
    assert.equal(wall.unit.mode, "pip");
  });

  it("reopens PIP with its last input, not with the last preview", async () => {
    const wall = await rig("LVP615");
    for (const message of [{ pipInput: "V1" }, { pip: "toggle" }, { preview: "DP" }, { pip: "toggle" }])
      await wall.send(message);
    assert.has(wall.unit, { mode: "pip", sub: V1 });
  });

  it("explains a refused group, and leaves no half-open mode", async () => {
    const wall = await rig("LVP615");
    await wall.send({ input: "VGA1" });
    for (const message of [{ input: "VGA2", take: true }, { pipInput: "VGA2" }, { textInput: "VGA2" }]) {
      assert.match((await wall.fail(message)).toString(), /^REFUSED.*group/);
      assert.has(wall.unit, { mode: "switch", main: VGA1, takes: 0 });
    }
    await wall.send({ preview: "DP" });
    await wall.fail({ input: "VGA2", take: true });
    assert.has(wall.unit, { mode: "take", sub: DP, takes: 0 });
  });

  it("refuses a TAKE with nothing on preview", async () => {
    const wall = await rig("LVP615");
    assert.match((await wall.fail({ take: true })).toString(), /^REFUSED.*Nothing is on preview/);
  });

  it("waits for a reply that comes after the fade", async () => {
    const wall = await rig("LVP615", { timeout: 200 });
    await wall.send({ input: "DVI", take: true, fade: 1.5 });
    await wall.send({ input: "DP", fade: 1.5 });
    assert.deepEqual(wall.brief(), ["89 01", "8A 05", "8C 03", "89 00", "80 03"]);
  });

  describe("a TAKE happens exactly once", () => {
    for (const kind of ["loseReply", "loseRequest", "corrupt", "truncate", "late"]) {
      for (const message of [{ take: true }, { input: "DP", take: true }]) {
        it(`${kind}, ${JSON.stringify(message)}`, async () => {
          const wall = await rig("LVP615");
          await wall.send({ preview: "DP" });
          wall.fault(kind, { when: isTake, ms: 1400 });
          assert.equal((await wall.send(message)).set.input, "DP");
          assert.has(wall.unit, { main: DP, takes: 1 });
          assert.equal(wall.writes().filter(({ body }) => isTake(body)).length, kind === "loseRequest" ? 2 : 1);
          assert.has(wall.state(), { input: "DP", preview: "HDMI" });
        });
      }
    }

    it("when the link drops right after it", async () => {
      const wall = await rig("LVP615");
      await wall.send({ preview: "DP" });
      wall.link.intercept = (request) => void (isTake(request) && setTimeout(() => wall.link.drop(), 5));
      assert.equal((await wall.send({ take: true })).set.input, "DP");
      assert.equal(wall.unit.takes, 1);
    });

    it("and says so when it did not happen", async () => {
      const wall = await rig("LVP615", { retries: 0 });
      wall.fault("loseRequest", { when: isTake });
      assert.match((await wall.fail({ input: "DP", take: true })).toString(), /^TIMEOUT.*did not happen.*still HDMI/);
      assert.equal(wall.unit.takes, 0);
    });

    it("and does not take a switch on the front panel for it", async () => {
      const wall = await rig("LVP615");
      wall.fault("loseRequest", { when: isTake });
      wall.link.intercept = (request) => void (isTake(request) && wall.unit.press("DP"));
      assert.equal((await wall.fail({ take: true })).code, "TIMEOUT");
    });

    it("and says so when it cannot tell", async () => {
      const wall = await rig("LVP615");
      wall.link.intercept = (request) => void (isTake(request) && setTimeout(() => wall.link.pull(), 5));
      assert.match((await wall.fail({ input: "DP", take: true })).toString(), /^TIMEOUT.*may have taken effect/);
      assert.equal(wall.unit.takes, 1);
    });

    for (const opcode of [0x89, 0x8a]) {
      it(`after the reply to ${opcode.toString(16)} was lost and its resend refused`, async () => {
        const wall = await rig("LVP615");
        wall.fault("loseReply", { when: (body) => body[2] === opcode });
        await wall.send({ input: "DP", take: true });
        assert.has(wall.unit, { main: DP, takes: 1 });
      });
    }
  });

  describe("a busy unit", () => {
    it("is waited for", async () => {
      const wall = await rig("LVP615");
      wall.unit.busyUntil = performance.now() + 2500;
      assert.equal((await wall.send({ brightness: 20 })).status, "confirmed");
      assert.equal(wall.unit.brightness, 20);
      assert(wall.writes().length <= 2);
    });

    it("is waited for in the middle of a message", async () => {
      const wall = await rig("LVP615");
      wall.link.intercept = (request) =>
        void (request[2] === 0x8d && setTimeout(() => (wall.unit.busyUntil = performance.now() + 2000)));
      await wall.send({ resolution: "1024x768@60", freeze: true });
      assert.has(wall.unit, { resolution: 0, freeze: 1 });
    });

    it("is not waited for past the expiry, and holds up no other", async () => {
      const wall = await rig("LVP615", { expiry: 2000, addresses: [1, 2] });
      wall.unit.busyUntil = Infinity;
      await wall.poll();
      const waiting = wall.post({ freeze: true });
      const start = performance.now();
      await wall.send({ freeze: true }, { address: 2 });
      assert(performance.now() - start < 200);
      assert.match((await wall.settle(waiting)).toString(), /^EXPIRED.*busy/);
      assert.deepEqual(
        wall.writes().map(({ body }) => body[1]),
        [2],
      );
    });
  });
});
