// Runs inside Node-RED: feeds a node, and times the messages that reach the end of its flow.
const { setTimeout: sleep } = require("node:timers/promises");
const RED = require(process.env.BENCH_RUNTIME);

const INPUTS = ["V1", "V2", "VGA1", "VGA2", "HDMI", "DVI", "DP", "EXT"];
const waiting = new Map();
let tickets = 0;

function send(id, payload) {
  const ticket = ++tickets;
  const start = performance.now();
  return new Promise((resolve) => {
    waiting.set(ticket, (msg) => resolve({ msg, start, end: performance.now() }));
    RED.nodes.getNode(id).receive({ payload, ticket });
  });
}

function isOwnReply({ payload }, brightness) {
  const reply = Buffer.isBuffer(payload)
    ? payload
    : Buffer.from(payload?.frames?.at(-1)?.received?.replaceAll(" ", "") ?? "", "hex");
  return reply[0] === 0x05 && reply[2] === 0x96 && reply[3] === brightness;
}

function heap() {
  global.gc();
  global.gc();
  return process.memoryUsage().heapUsed / 1e6;
}

async function checked(id, brightness) {
  const result = await send(id, { brightness });
  if (!isOwnReply(result.msg, brightness)) throw new Error(`${id} did not confirm brightness ${brightness}`);
  return result;
}

const scenarios = {
  heap,
  /** Takes turns between the flows, so that all meet the same conditions. */
  async roundTrips({ ids, count, pauseMs = 0 }) {
    const times = ids.map(() => []);
    for (let index = 0; index < count; index++) {
      for (const [which, id] of ids.entries()) {
        if (pauseMs) await sleep((index * 37) % pauseMs);
        const { start, end } = await checked(id, 2 * (index % 50));
        times[which].push(end - start);
      }
    }
    return times;
  },
  /** Hands each node the payload, and gives the time of that on the clock that all processes share. */
  async trigger({ ids, payload }) {
    const at = Number(process.hrtime.bigint()) / 1e6;
    const results = await Promise.all(ids.map((id) => send(id, payload)));
    const failed = results.find(({ msg }) => msg.error);
    if (failed) throw new Error(failed.msg.error.message);
    return at;
  },
  async burst({ id, count }) {
    const results = await Promise.all(
      Array.from({ length: count }, (_, index) => send(id, { input: INPUTS[index % INPUTS.length] })),
    );
    if (results.some(({ msg }) => msg.error || msg.status === "ERR_TIMEOUT"))
      throw new Error(`${id} failed in the burst`);
    return results.at(-1).end - results[0].start;
  },
  /** Gives the time of a blackout, or of an override's start, that is sent behind so many switches. */
  async urgentBehind({ id, override, count, afterMs }) {
    const turn = (isOn) => (override ? send(override, isOn) : send(id, { blackout: isOn }));
    const waiting = Array.from({ length: count }, (_, index) => send(id, { input: INPUTS[index % INPUTS.length] }));
    await sleep(afterMs);
    const at = Number(process.hrtime.bigint()) / 1e6;
    await Promise.all([turn(true), ...waiting]);
    await turn(false);
    return at;
  },
  async slider({ id, count, overMs }) {
    const start = performance.now();
    let last;
    for (let index = 1; index <= count; index++) {
      await sleep(start + (index * overMs) / count - performance.now());
      last = index < count ? send(id, { brightness: 2 * (index % 50) }) : checked(id, 100);
    }
    const result = await last;
    return result.end - result.start;
  },
  async ownReplies({ id, count }) {
    await send(id, { brightness: 100 });
    let own = 0;
    for (let index = 0; index < count; index++)
      own += Number(isOwnReply((await send(id, { brightness: 2 * index })).msg, 2 * index));
    return own;
  },
  /** Null if nothing has passed within the limit. */
  async firstSuccess({ id, limitMs }) {
    const start = performance.now();
    let passedAt = null;
    while (passedAt === null && performance.now() - start < limitMs) {
      send(id, { brightness: 10 }).then(({ msg, end }) => isOwnReply(msg, 10) && (passedAt ??= end - start));
      await sleep(250);
    }
    return passedAt;
  },
  async load({ ms }) {
    const [before, start] = [process.cpuUsage(), performance.now()];
    await sleep(ms);
    const { user, system } = process.cpuUsage(before);
    const percent = (user + system) / 10 / (performance.now() - start);
    let online = 0;
    RED.nodes.eachNode(
      ({ id, type }) =>
        void (online += Number(type === "led-processor" && RED.nodes.getNode(id).processor.unit().isOnline)),
    );
    return { percent, online, heap: heap() };
  },
  async endurance({ id, count, samples }) {
    const heaps = [];
    for (let index = 1; index <= count; index++) {
      await checked(id, 2 * (index % 50));
      if (index % (count / samples) === 0) heaps.push(heap());
    }
    return heaps;
  },
};

process.on("message", async ({ scenario, ...options }) => process.send(await scenarios[scenario](options)));

exports.arrived = (msg) => {
  waiting.get(msg.ticket)?.(msg);
  waiting.delete(msg.ticket);
};
