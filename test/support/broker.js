const { spawn } = require("node:child_process");
const { writeFileSync } = require("node:fs");
const { join } = require("node:path");
const mqtt = require("mqtt");
const { afterTest } = require("./clean-up");
const { findTool, freePort, stopProcess, tempFolder, until } = require("./tools");

/** A real mosquitto that keeps nothing across a restart. */
async function broker() {
  const port = await freePort();
  const config = join(tempFolder(), "mosquitto.conf");
  writeFileSync(config, `listener ${port} 127.0.0.1\nallow_anonymous true\n`);
  let child;
  async function start() {
    let log = "";
    child = spawn(findTool("mosquitto"), ["-c", config], { stdio: ["ignore", "ignore", "pipe"] });
    child.stderr.on("data", (chunk) => (log += chunk));
    await until(() => /running/.test(log));
  }
  const stop = () => stopProcess(child);
  await start();
  afterTest(stop);

  /** A client that hears everything. `last` is the latest payload on a topic. */
  async function client() {
    const connection = await mqtt.connectAsync(`mqtt://127.0.0.1:${port}`, { reconnectPeriod: 0 });
    const heard = [];
    connection
      .on("error", () => {})
      .on("message", (topic, payload, { retain }) => heard.push({ topic, text: payload.toString(), retain }));
    afterTest(() => connection.end(true));
    await connection.subscribeAsync("#");
    const last = (topic) => heard.findLast((message) => message.topic === topic)?.text;
    return {
      heard,
      last,
      json: (topic) => JSON.parse(last(topic) ?? "{}"),
      publish: (topic, payload, retain = false) => connection.publishAsync(topic, payload, { qos: 1, retain }),
    };
  }
  return { port, start, stop, client };
}

module.exports = { broker };
