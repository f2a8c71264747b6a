const assert = require("../support/assert");
const { brightnessOf, MODELS } = require("../support/recorder");
const { rig } = require("../support/rig");

const OUTAGES = {
  "a pulled cable": { start: ({ link }) => link.pull(), end: ({ link }) => (link.isPlugged = true) },
  "a silent unit": {
    start: ({ simulator }) => simulator.unplugged.add(1),
    end: ({ simulator }) => simulator.unplugged.clear(),
  },
  "a dead socket": {
    start: ({ simulator }) => simulator.unplugged.add(1),
    end: ({ simulator, link }) => {
      link.freeze();
      simulator.unplugged.clear();
    },
  },
};

for (const model of MODELS) {
  describe(`${model} outages`, () => {
    for (const [name, { start, end }] of Object.entries(OUTAGES)) {
      for (const isPolled of [true, false]) {
        it(`${name}, ${isPolled ? "polled" : "idle"}: offline, one log line, back within 3 s`, async () => {
          const wall = await rig(model);
          if (isPolled) wall.pollEvery(2000);
          for (const [index, awayMs] of [13000, 13700, 14400, 600000].entries()) {
            start(wall);
            await wall.wait(awayMs);
            assert.deepEqual(Object.keys(wall.state()), ["model", "online", "readBack"]);
            assert.equal(wall.state().online, false);
            end(wall);
            await wall.wait(3000);
            assert.equal(wall.state().online, true);
            assert.equal((await wall.send({ brightness: 10 + 2 * index })).frames.length, 1);
            assert.equal(wall.warnings.length, index + 1, wall.warnings.join("\n"));
          }
        });
      }
    }

    it("a command waits for the link, but not past its expiry", async () => {
      const wall = await rig(model, { expiry: 4000 });
      wall.link.pull();
      const stale = wall.post({ input: model === "LBM808" ? "SDI" : "EXT" });
      await wall.wait(3000);
      const fresh = wall.post({ brightness: 12 });
      await wall.wait(1500);
      wall.link.isPlugged = true;
      assert.match((await stale).toString(), /^OFFLINE: Not sent within 4000 ms: no such port/);
      assert.equal((await wall.settle(fresh)).status, "confirmed");
      assert.equal(wall.writes().length, 1);
      assert.equal(brightnessOf(wall.unit), 12);
    });

    it("a link that breaks in mid-request gives TIMEOUT, and nothing is resent much later", async () => {
      const wall = await rig(model);
      await wall.poll();
      const message = wall.post({ brightness: 12 });
      await wall.wait(5);
      wall.link.pull();
      assert.match((await wall.settle(message)).toString(), /^TIMEOUT.*link broke.*may have taken effect/);
      wall.link.isPlugged = true;
      await wall.wait(10000);
      assert.equal(wall.writes().length, 1);
    });

    it("a unit that keeps dropping us suggests another controller, without filling the log", async () => {
      const wall = await rig(model);
      wall.link.intercept = () => void setTimeout(() => wall.link.drop("dropped"), 5);
      wall.pollEvery(2000);
      await wall.wait(60000);
      assert.match(wall.processor.unit().problem, /another controller/);
      assert(wall.warnings.length <= 3);
      assert.match((await wall.fail({ brightness: 2 })).message, /another controller connected\? Close/);
      await wall.wait(10);
    });

    for (const reads of ["answer", "ignore"]) {
      it(`an adapter that closes idle sockets is no outage, if the unit ${reads}s reads`, async () => {
        const wall = await rig(model, { before: ({ unit }) => (unit.reads = reads) });
        await wall.send({ brightness: 10 });
        await wall.wait(10000);
        const [seen, logged] = [new Set(), wall.warnings.length];
        wall.processor.unit().watch(() => seen.add(`${wall.state().online} ${wall.state().brightness}`));
        for (let count = 0; count < 30; count++) {
          await wall.wait(2003);
          wall.link.drop("dropped");
        }
        assert.deepEqual([[...seen], wall.warnings.length], [["true 10"], logged]);
        assert.equal((await wall.send({ brightness: 12 })).status, "confirmed");

        wall.link.isPlugged = false;
        await wall.wait(200);
        wall.link.drop("dropped");
        await wall.wait(10);
        assert.equal(wall.state().online, false);
      });
    }

    it("one lost poll is no outage", async () => {
      const wall = await rig(model);
      wall.pollEvery(500);
      const seen = new Set();
      wall.processor.unit().watch(() => seen.add(wall.state().online));
      wall.fault("loseReply", { when: undefined });
      await wall.wait(10000);
      assert.deepEqual([wall.simulator.faults, wall.warnings, [...seen]], [[], [], [true]]);
    });
  });
}
