// Plays a saved check, or a failed Test connection, against today's driver. The unit is the file's frames.
const { testConnection } = require("../../dist/lib/commissioning/test-connection");
const { parseSettings } = require("../../dist/lib/processor/settings");
const { hex } = require("../../dist/lib/protocol/hex");
const { withChecksum } = require("../../dist/lib/protocol/novastar");
const { encodeOvp, OvpDecoder } = require("../../dist/lib/protocol/ovp");
const assert = require("../support/assert");
const { isWrite } = require("../support/recorder");
const { EXCHANGE_MS, rig } = require("../support/rig");
const { bytes } = require("../support/tools");

/** A driver numbers its frames as it goes, so they are compared without the number, and answered with it. */
const NUMBERING = {
  OVP: { at: 5, bodyOf: (wire) => new OvpDecoder().push(wire)[0]?.body, wireOf: (body) => encodeOvp([...body]) },
  NovaStar: { at: 3, bodyOf: (wire) => wire.subarray(0, -2), wireOf: withChecksum },
};

class RecordedUnit {
  written = [];

  constructor(frames, family) {
    this.numbering = NUMBERING[family];
    this.frames = frames.map((frame) => ({ ...frame, key: frame.sent && this.keyOf(bytes(frame.sent)) }));
  }

  bodyOf(wire) {
    return this.numbering ? this.numbering.bodyOf(wire) : wire;
  }

  numbered(wire, number) {
    const body = this.numbering?.bodyOf(wire);
    return body
      ? this.numbering.wireOf(Buffer.from(body).fill(number, this.numbering.at, this.numbering.at + 1))
      : wire;
  }

  keyOf(wire) {
    return hex(this.numbered(wire, 0));
  }

  /** Gives the writes that are expected. */
  enter([from, to]) {
    [this.next, this.end, this.written] = [from, to, []];
    const sent = this.frames.slice(from, to).filter((frame) => frame.sent);
    return sent.filter((frame) => isWrite(this.bodyOf(bytes(frame.sent)))).map(({ key }) => key);
  }

  /** The step's next such frame or, for a read that is made more often now, the latest before. */
  answer(wire, deliver) {
    const key = this.keyOf(wire);
    const body = this.bodyOf(wire);
    if (isWrite(body)) this.written.push(key);
    const ahead = this.frames.findIndex((frame, index) => index >= this.next && index < this.end && frame.key === key);
    const frame = this.frames[ahead] ?? this.frames.slice(0, this.end).findLast((each) => each.key === key);
    if (ahead >= 0) this.next = ahead + 1;
    if (frame?.received === undefined || frame.received.includes("*")) return;
    const reply = this.numbered(bytes(frame.received), body[this.numbering?.at]);
    if (frame.ms > 2 * EXCHANGE_MS) setTimeout(() => deliver(reply), frame.ms - EXCHANGE_MS);
    else deliver(reply);
  }
}

/** Fails where the driver now writes other frames, or makes something else of the unit's answers. */
async function replay(file) {
  const base = parseSettings({ model: file.model, transport: "simulator", address: file.address });
  const unit = new RecordedUnit(file.frames, base.model.family);
  const wall = await rig(file.model, {
    address: file.address,
    // The rig's own unit sends nothing.
    replies: "none",
    before: ({ link }) => (link.intercept = (wire, deliver) => (unit.answer(wire, deliver), Buffer.alloc(0))),
  });
  const { processor } = wall;
  const open = (settings) => () => ({ processor, settings, address: file.address, release: processor.hold() });
  const settingsOf = ({ settings }) => ({ ...base, ...settings, extras: { ...base.extras, ...settings.extras } });
  let driver;
  try {
    for (const [index, step] of file.steps.entries()) {
      const where = `step ${index}: ${JSON.stringify(step)}`;
      const writes = unit.enter(step.frames ?? [0, 0]);
      if (step.do === "start") {
        const traits = driver?.learnt.traits ?? {};
        driver?.stop();
        driver = processor.spareUnit(file.address, settingsOf(step), { traits, hints: {} });
      } else if (step.do === "assume") driver.assume(step.values);
      else if (step.do === "read") {
        const told = await wall.settle(driver.read(step.keys));
        assert.deepEqual(JSON.parse(JSON.stringify(told)), step.told, where);
      } else if (step.do === "probe") {
        // A link that did not open has left no frame.
        if (step.frames[0] === step.frames[1]) continue;
        const { result } = await wall.settle(testConnection(open(settingsOf(step))));
        assert.equal(result, step.result, where);
      } else if (step.result !== "CLOSED") {
        const end = await wall.settle(driver.send(step.do, step.values).catch((error) => error));
        assert.deepEqual(
          [end.status ?? end.code, [...new Set(unit.written)]],
          [step.result, [...new Set(writes)]],
          where,
        );
      }
    }
  } finally {
    driver?.stop();
    await wall.wait(5000);
  }
}

module.exports = { replay };
