const { nextPhase } = require("../../dist/lib/unit/blackout/phase");
const assert = require("../support/assert");

const [lit, fading, black] = ["lit", "fading", "black"].map((name) => ({ name }));
const stopped = (level) => ({ name: "stopped", level });

const PHASES = [lit, fading, black, stopped(30)];
/** Each event, and where it leads from each of the phases above. */
const TABLE = [
  [{ type: "blackApplied", fades: false }, [black, fading, black, stopped(30)]],
  [{ type: "blackApplied", fades: true }, [fading, fading, fading, fading]],
  [{ type: "liftApplied" }, [lit, lit, lit, lit]],
  [{ type: "levelRead", level: 0 }, [lit, black, black, black]],
  [{ type: "levelRead", level: 30 }, [lit, stopped(30), lit, stopped(30)]],
  [{ type: "levelRead", level: 74 }, [lit, stopped(74), lit, lit]],
  [{ type: "switchRead", isOn: true }, [black, black, black, black]],
  [{ type: "switchRead", isOn: false }, [lit, lit, lit, lit]],
  [{ type: "restored" }, [lit, black, black, black]],
];

describe("a blackout's phase", () => {
  for (const [event, expected] of TABLE) {
    it(`after ${JSON.stringify(event)}`, () =>
      assert.deepEqual(
        PHASES.map((phase) => nextPhase(phase, event)),
        expected,
      ));
  }
});
