// A processor and a simulator on a fake clock, joined by a cable that can be pulled.
const FakeTimers = require("@sinonjs/fake-timers");
const { commandsIn, parseCommands } = require("../../dist/lib/commands/parse");
const { LinkFault } = require("../../dist/lib/link/transport");
const { Processor } = require("../../dist/lib/processor/processor");
const { parseSettings } = require("../../dist/lib/processor/settings");
const { looksOf, memoriesOf, parseLooks } = require("../../dist/lib/processor/stored-looks");
const { PendingWork } = require("../../dist/lib/jobs/pending-work");
const { afterTest } = require("./clean-up");
const { recorder } = require("./recorder");

const EXCHANGE_MS = 27;

const installClock = (now = new Date(2026, 4, 17, 20, 15)) =>
  FakeTimers.install({ now, toFake: ["setTimeout", "clearTimeout", "performance", "Date"] });

function uninstall(clock) {
  const timersLeft = clock.countTimers();
  clock.uninstall();
  if (timersLeft > 0) throw new Error(`${timersLeft} timers were left behind`);
}

function cable(simulator) {
  const channels = new Set();
  const link = {
    isPlugged: true,
    opens: 0,
    /** Given the request's bytes, may return a reply of its own instead of the simulator's. */
    intercept: undefined,
    diesSilently: true,
    drop(kind = "broken") {
      for (const { events } of [...channels]) events.failed(new LinkFault(kind, `link ${kind}`, "Mend it."));
    },
    pull() {
      link.isPlugged = false;
      link.drop();
    },
    /** The open sockets stay open, and never carry anything again. */
    freeze() {
      for (const channel of channels) channel.isFrozen = true;
    },
    open(events) {
      const timers = new Set();
      const later = (action, ms) => {
        const timer = setTimeout(() => timers.delete(timer) && action(), ms);
        timers.add(timer);
      };
      const channel = { events };
      const deliver = (bytes) => later(() => channel.isFrozen || events.data(bytes), EXCHANGE_MS);
      const port = simulator.connect(deliver);
      link.opens++;
      channels.add(channel);
      later(
        () =>
          link.isPlugged ? events.opened() : events.failed(new LinkFault("missing", "no such port", "Plug it in.")),
        1,
      );
      return {
        write(bytes) {
          if (channel.isFrozen) return;
          const reply = link.intercept?.(bytes, deliver);
          if (reply) deliver(reply);
          else port.receive(bytes);
        },
        async close() {
          channels.delete(channel);
          port.close();
          for (const timer of timers) clearTimeout(timer);
        },
      };
    },
  };
  return link;
}

/** `before` may prepare the simulator and the cable; `addresses` are the units on the line; `beside` is a rig whose clock it shares. */
async function rig(model, { addresses, before, beside, memories, recorder: history, ...config } = {}) {
  const clock = beside?.clock ?? installClock();
  const wire = recorder(model, addresses);
  const link = cable(wire.simulator);
  const warnings = [];
  const settings = parseSettings({ model, transport: "simulator", ...config });
  const host = { memories, observe: history?.observe.bind(history), warn: (text) => warnings.push(text) };
  const processor = new Processor(settings, host, { transport: link });
  const pendingWork = new PendingWork("Desk");
  const wait = (ms) => clock.tickAsync(ms);

  /** Runs the clock until the promise has settled. */
  async function settle(promise) {
    let isSettled = false;
    const mark = () => (isSettled = true);
    promise.then(mark, mark);
    await wait(0);
    for (const end = clock.now + 600000; !isSettled; await clock.nextAsync()) {
      if (clock.now > end || clock.countTimers() === 0) throw new Error("It never ended");
    }
    return promise;
  }

  /** Queues a message. Its error is also its value, so that many can be awaited together. */
  const post = async (payload, { address, kind = "command", topic, name } = {}) => {
    try {
      return await processor
        .unit(address)
        .submit(
          { kind, name, values: parseCommands(settings.model, commandsIn(settings.model, payload, topic)) },
          pendingWork,
        );
    } catch (error) {
      return error;
    }
  };

  let isClosed = false;
  const close = async () => {
    if (isClosed) return;
    isClosed = true;
    pendingWork.close();
    await processor.close();
    await history?.release();
    await wait(0);
    if (!beside) uninstall(clock);
  };
  afterTest(close);

  const self = {
    ...wire,
    clock,
    close,
    link,
    pendingWork,
    post,
    processor,
    settle,
    wait,
    warnings,
    state: (address) => processor.unit(address).snapshot(),
    /** The result of a message that must succeed. */
    async send(payload, options) {
      const result = await settle(post(payload, options));
      if (result instanceof Error) throw result;
      return result;
    },
    /** The error of a message that must fail. */
    async fail(payload, options) {
      const result = await settle(post(payload, options));
      if (!(result instanceof Error))
        throw new Error(`${JSON.stringify(payload)} succeeded: ${JSON.stringify(result)}`);
      return result;
    },
    scene: (set, name) => self.send(set, { kind: "scene", name }),
    async poll(address) {
      await settle(processor.unit(address).refresh());
      return self.state(address);
    },
    pollEvery(intervalMs, address) {
      processor.unit(address).watch(() => {});
      return processor.unit(address).poll({ intervalMs });
    },
  };
  before?.(self);
  processor.hold();
  processor.unit().watch(() => {});
  await wait(200);
  wire.clear();
  return self;
}

/** What a restart leaves of a rig's memories. */
function throughFile(memories, config) {
  const settings = parseSettings({ transport: "simulator", ...config });
  return memoriesOf(settings, parseLooks(JSON.parse(JSON.stringify(looksOf(settings, memories)))));
}

/** A wall whose processor can be replaced, while its simulated units stay. */
async function lasting(model, { before: prepare, now, ...config } = {}) {
  const beside = { clock: installClock(now) };
  let isClosed = false;
  async function close() {
    if (isClosed) return;
    isClosed = true;
    await site.wall.close();
    uninstall(beside.clock);
  }
  afterTest(close);
  let memories = new Map();
  const first = await rig(model, { ...config, memories, beside, before: prepare });
  const { units } = first.simulator;
  async function replace(next, meanwhile, startNodes) {
    await site.wall.close();
    memories = next();
    const before = (wall) => {
      units.forEach((unit, address) => wall.simulator.units.set(address, unit));
      site.wall = wall;
      meanwhile?.(wall);
      startNodes?.();
    };
    site.wall = await rig(model, { ...config, memories, beside, before });
  }
  const site = {
    wall: first,
    close,
    units,
    unit: units.get(1),
    deploy: (...steps) => replace(() => memories, ...steps),
    restart: (...steps) => replace(() => throughFile(memories, { model, ...config }), ...steps),
  };
  return site;
}

module.exports = { lasting, cable, EXCHANGE_MS, rig };
