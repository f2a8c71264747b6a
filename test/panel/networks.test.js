const { readFileSync } = require("node:fs");
const assert = require("../support/assert");
const { device } = require("../support/devices");
const { nodeRed, placed } = require("../support/node-red");
const { panelNode, processor, STATUS_LOG, withPanel } = require("../support/panel");
const { until } = require("../support/tools");

const PASSWORD = "s3cr:t+";
const credentials = { panel: { password: PASSWORD }, closed: { password: PASSWORD } };
const basic = (password) => ({ authorization: `Basic ${btoa(`anyone:${password}`)}` });

async function signIn(server) {
  const { headers } = await fetch(`${server.url}/led/api/session`, {
    method: "POST",
    body: JSON.stringify({ password: PASSWORD }),
  });
  return { cookie: headers.get("set-cookie").split(";")[0] };
}

describe("the panel's routes for a venue's controllers", function () {
  this.timeout(60000);

  it("act on a GET only with allowGet and the password itself, and refuse a query that would be ignored", async () => {
    const wall = await device("LVP615");
    const server = await withPanel(
      [
        processor("wall", wall.config),
        placed("all", "led-group", undefined, { processors: ["wall"] }),
        placed("panel", "led-panel", "log", { allowGet: true }),
        placed("log", "debug", undefined, { active: true, complete: "true", console: true }),
        { ...panelNode({ path: "closed" }), id: "closed" },
        { ...panelNode({ path: "open", allowGet: true }), id: "open" },
      ],
      { credentials },
    );
    const key = `key=${encodeURIComponent(PASSWORD)}`;
    for (const [status, method, path, headers] of [
      [401, "GET", "led/api/units/wall/brightness/20"],
      [401, "GET", "led/api/units/wall/brightness/20?key=wrong"],
      [401, "GET", "led/api/units/wall/brightness/20", await signIn(server)],
      [403, "GET", "led/api/units/wall/brightness/20", { ...basic(PASSWORD), referer: "http://other.test/" }],
      [405, "HEAD", `led/api/units/wall/brightness/20?${key}`],
      [400, "GET", `led/api/units/wall?brightness=20&${key}`],
      [400, "POST", "led/api/units/wall/brightness/20?transition=2", basic(PASSWORD)],
      [405, "GET", "closed/api/units/wall/brightness/20", basic(PASSWORD)],
      [400, "GET", `closed/api/units?${key}`],
      [403, "GET", "open/api/units/wall/brightness/20"],
    ]) {
      const answer = await fetch(`${server.url}/${path}`, { method, headers });
      assert.deepEqual([answer.status, (await answer.text()).includes("s3cr")], [status, false], `${method} ${path}`);
    }
    assert.deepEqual(wall.writes(), []);
    assert.has((await server.get(`units/wall/brightness/20?key=${PASSWORD}`)).body, { set: { brightness: 20 } });
    assert.equal((await server.get("groups/all/freeze/on", basic(PASSWORD))).body.status, "confirmed");
    assert.match((await fetch(`${server.url}/led/api/units`)).headers.get("www-authenticate"), /^Basic/);
    await until(() => server.log().includes("freeze"));
    assert.doesNotMatch(server.log(), /s3cr/);
  });

  it("answer a body that is no JSON object with a code, and keep it out of the log", async () => {
    const server = await withPanel([processor("wall"), panelNode()]);
    for (const body of ["20", "{'hushhush': 5,}", Buffer.from('\ufeff{"hushhush": 5}', "utf16le"), '"hushhush"']) {
      const answer = await fetch(`${server.url}/led/api/units/wall`, {
        method: "POST",
        headers: { "content-type": "application/json" },
        body,
      });
      assert.deepEqual([answer.status, (await answer.json()).code], [400, "INVALID"]);
    }
    assert.doesNotMatch(server.log(), /hush|SyntaxError/);
  });

  it("keep sign-ins and sign-outs across a restart, under a secret that is not the instance id", async () => {
    const server = await withPanel([processor("wall"), panelNode()], { credentials });
    const [staying, leaving] = [await signIn(server), await signIn(server)];
    const streams = [await server.stream(staying), await server.stream(leaving)];
    await server.http("DELETE", "led/api/session", undefined, leaving);
    await until(() => streams[1].isEnded);
    assert.deepEqual([streams[0].isEnded, (await server.get("units", leaving)).status], [false, 401]);
    await server.stop("SIGKILL");
    assert.match(
      readFileSync(`${server.userDir}/led-processors/sessions-panel.json`, "utf8"),
      /"secret": ?"[\w-]{32}"/,
    );
    await nodeRed({ userDir: server.userDir, port: server.port });
    await until(async () => (await server.get("units", staying)).status === 200);
    assert.equal((await server.get("units", leaving)).status, 401);
  });

  it("take a step of the clock, a middleware made for HTTP In, and a Node-RED without its private events", async () => {
    const settingsCode = `
      const { now } = Date;
      module.exports.httpNodeMiddleware = (req, res, next) => {
        if (req.cookies.step) Date.now = () => now() + 3600000;
        console.log("saw", req.route.path, req.cookies.step);
        next();
      };
      const { EventEmitter } = require("node:events");
      const { emit } = EventEmitter.prototype;
      EventEmitter.prototype.emit = function (name, ...rest) {
        return /^(flows:stopping|node-status)$/.test(String(name)) || (name === "flows:started" && !console.log("hidden")) || emit.call(this, name, ...rest);
      };`;
    const server = await withPanel([processor("wall"), panelNode(), ...STATUS_LOG], { settingsCode });
    const { value } = await (await fetch(`${server.url}/led/api/events`)).body.getReader().read();
    const [, pressedAt] = /^:(\d+)/.exec(Buffer.from(value).toString());
    const answer = await server.post("units/wall/freeze/on", undefined, {
      cookie: "step=on%21",
      "x-pressed-at": pressedAt,
    });
    assert.equal(answer.status, 200);
    await until(() => /hidden[^]*saw \/led\/api\/units\/wall\/freeze\/on on!/.test(server.log()));
    await until(() => server.log().includes("open to everyone unless"));
  });
});
