// Simulated units in a process of their own, paced like a serial line: one for each TCP connection, or, given the
// path of a pseudo-terminal, one on its master side, which socat hands over as standard input and output.
const { constants, openSync } = require("node:fs");
const { createServer } = require("node:net");
const { ReadStream } = require("node:tty");
const { Simulator } = require("../../dist/lib/simulator/simulator");

const [model, baudRate, pacing, terminal] = process.argv.slice(2);
const BITS_PER_BYTE = 10;
const STAY_AWAKE_MS = 5;
const PIECE = model === "LVP615" ? 13 : 4096;
const simulators = [];
const addresses = Array.from({ length: Number(process.env.CHAIN ?? 1) }, (_, index) => index + 1);
/** Each request since they were last asked for, with when its last byte would have crossed the wire. */
let requests;
let awakeUntil = 0;

function stayAwake() {
  if (performance.now() < awakeUntil) setImmediate(stayAwake);
}

/** Exact pacing spins, because timers and sleeping cores are late by a share of an exchange. */
function at(time, action) {
  if (pacing === "timer") return setTimeout(action, time - performance.now());
  if (pacing === "none") return action();
  while (performance.now() < time);
  action();
  awakeUntil = performance.now() + STAY_AWAKE_MS;
  stayAwake();
}

function attach(socket) {
  const simulator = new Simulator(model, addresses);
  const wireMs = (bytes) => (1000 * bytes.length * BITS_PER_BYTE) / Number(baudRate);
  let freeAt = 0;
  const line = simulator.connect((reply) => {
    freeAt = Math.max(freeAt, performance.now()) + wireMs(reply);
    at(freeAt, () => socket.write(reply));
  });
  simulator.onRequest = (wire, body) =>
    requests?.push({
      address: body[1],
      command: body[2],
      input: body[4],
      at: Number(process.hrtime.bigint()) / 1e6 + freeAt - performance.now(),
    });
  simulators.push(simulator);
  socket.on("data", (chunk) => {
    // Frames that are sent back to back may come as one chunk.
    for (let start = 0; start < chunk.length; start += PIECE) {
      const piece = chunk.subarray(start, start + PIECE);
      freeAt = Math.max(freeAt, performance.now()) + wireMs(piece);
      line.receive(piece);
    }
  });
  socket.on("error", () => {}).on("close", () => line.close());
}

if (terminal) {
  // The master side fails while no one has the other side open.
  openSync(terminal, constants.O_RDWR | constants.O_NOCTTY);
  attach(new ReadStream(0, { writable: true }));
  process.send(terminal);
} else {
  const server = createServer({ noDelay: true }, attach);
  server.listen({ port: 0, host: "127.0.0.1", backlog: 2000 }, () => process.send(server.address().port));
}

process.on("message", (fault) => {
  if (fault === "requests") {
    process.send(requests ?? []);
    return void (requests = []);
  }
  simulators.at(-1).faults.push({ ...fault, when: (body) => body[2] === 0x96 });
  process.send("set");
});
