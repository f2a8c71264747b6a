// Runs inside Node-RED: hands a message to a node, and tells how it ended and which topics were published.
const RED = require(process.env.TAP_RUNTIME);

const topics = new Set();
let current;

RED.hooks.add("onSend", (events) => {
  for (const { msg, source } of events) {
    if (source.node.type === "led-mqtt" && msg.retain) topics.add(msg.topic);
    if (current && source.id === current.node && msg.ticket === current.ticket)
      current.output ??= structuredClone({ topic: msg.topic, payload: msg.payload, state: msg.state });
  }
});

RED.hooks.add("onComplete", ({ msg, node, error }) => {
  if (!current || node.id !== current.node || msg.ticket !== current.ticket) return;
  process.send(error ? { code: error.code } : (current.output ?? {}));
  current = undefined;
});

process.on("message", ({ node, msg, ticket }) => {
  if (!node) return process.send([...topics].sort());
  current = { node, ticket };
  RED.nodes.getNode(node).receive({ ...msg, ticket });
});
