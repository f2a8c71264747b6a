// A flow in Node-RED's own runtime, through its test helper.
const helper = require("node-red-node-test-helper");
const manifest = require("../../package.json");
const { afterTest } = require("./clean-up");
const { RUNTIME } = require("./node-red");
const { until } = require("./tools");

helper.init(RUNTIME);

const NODES = Object.values(manifest["node-red"].nodes).map((file) => require(`../../${file}`));

/** A node without a position counts as a config node. */
const PLACED = { z: "tab", x: 0, y: 0 };

function withDefaults(processor, nodes) {
  const own = Object.entries(nodes).map(([id, node]) =>
    node.type === "led-processor"
      ? { id, ...node }
      : { id, ...PLACED, processor: "processor", wires: [["out"]], ...node },
  );
  return [
    { id: "tab", type: "tab" },
    ...(processor ? [{ id: "processor", type: "led-processor", ...processor }] : []),
    ...own,
    { id: "out", ...PLACED, type: "helper", wires: [] },
    { id: "catch", ...PLACED, type: "catch", wires: [["caught"]] },
    { id: "caught", ...PLACED, type: "helper", wires: [] },
  ];
}

/** `nodes` are by id. Each uses the config node `processor` and is wired to a collector, as is a Catch node. */
async function flow(processor, nodes, credentials) {
  const outputs = [];
  const errors = [];
  const listening = new WeakSet();
  const listen = () => {
    for (const [id, list] of Object.entries({ out: outputs, caught: errors })) {
      const node = helper.getNode(id);
      if (!listening.has(node)) node.on("input", (msg) => list.push(msg));
      listening.add(node);
    }
  };
  let isLoaded = true;
  const unload = async () => {
    if (isLoaded) await helper.unload();
    isLoaded = false;
  };
  afterTest(unload);
  await helper.load(NODES, withDefaults(processor, nodes), credentials && { processor: credentials });
  listen();

  let count = 0;
  const calls = (id, method) => {
    const spy = helper.getNode(id)[method];
    return spy
      .getCalls()
      .filter((call) => call.thisValue.id === id)
      .map((call) => call.args[0]);
  };
  const status = (id) => calls(id, "status").at(-1);
  const post = (id, payload, more) => {
    const ticket = ++count;
    helper.getNode(id).receive({ payload, ticket, ...more });
    return ticket;
  };
  const endsOf = (ticket) => [...outputs, ...errors].filter((msg) => msg.ticket === ticket);
  return {
    outputs,
    errors,
    calls,
    post,
    endsOf,
    unload,
    node: (id) => helper.getNode(id),
    /** The message as it ends: out of the node, or out of the Catch node with `error`. */
    send(id, payload, more) {
      const ticket = post(id, payload, more);
      return until(() => endsOf(ticket)[0], `an end to ${JSON.stringify(payload)}`);
    },
    // A status and a line in the log may follow the message that causes them, so tests can only wait for them.
    shows: (id, text) => until(() => text.test(status(id)?.text), `the status ${text}`),
    showsColour: (id, fill) => until(() => status(id)?.fill === fill, `a ${fill} status`),
    /** The node's lines in the log, once there are at least so many. */
    logged: (id, method, count) => until(() => calls(id, method).length >= count && calls(id, method), "the log"),
    async deploy(type, newProcessor, newNodes) {
      await helper.setFlows(withDefaults(newProcessor, newNodes), type);
      await until(() => helper.getNode("caught"));
      listen();
    },
  };
}

const COMMAND = { node: { type: "led-command" } };
const EVERYTHING = {
  ...COMMAND,
  poll: { type: "status-poll", interval: 0.05, wires: [] },
  scenes: { type: "led-scene" },
  mqtt: { type: "led-mqtt", topic: "wall", wires: [] },
};

module.exports = { COMMAND, EVERYTHING, flow };
