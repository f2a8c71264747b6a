const { hex } = require("../../dist/lib/protocol/hex");
const { Simulator } = require("../../dist/lib/simulator/simulator");

const isWrite = (body) => (body[0] === 0x55 ? body[10] === 1 : body[0] === 0x00 ? body[10] === 0x31 : body[2] !== 0xfe);

/** A simulator that notes what it is sent. `unit` is the one at address 1. */
function recorder(model, addresses = [1]) {
  const simulator = new Simulator(model, addresses);
  const requests = [];
  simulator.onRequest = (wire, body) =>
    requests.push({ hex: hex(wire), body, at: performance.now(), isWrite: isWrite(body) });
  const writes = () => requests.filter((request) => request.isWrite);
  return {
    simulator,
    requests,
    unit: simulator.units.get(1),
    writes,
    /** The writes in short: command and first parameter, or register and low byte. */
    brief: () => writes().map(({ body }) => hex(body[0] === 0x00 ? body.subarray(12, 14) : body.subarray(2, 4))),
    clear: () => requests.splice(0),
    fault: (kind, more) => simulator.faults.push({ kind, when: isWrite, ...more }),
  };
}

/** The brightness as the unit itself holds it. */
const brightnessOf = (unit) => unit.registers?.get(0x06) ?? unit.picture?.[0] ?? unit.brightness;

module.exports = { brightnessOf, isWrite, recorder, MODELS: ["OVP-H4XL", "LVP615", "LBM808"] };
