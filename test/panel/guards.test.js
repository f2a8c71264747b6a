const { createHash } = require("node:crypto");
const assert = require("../support/assert");
const { device } = require("../support/devices");
const { placed } = require("../support/node-red");
const { panelNode, processor, scenesNode, STATUS_LOG, TAB, withPanel } = require("../support/panel");
const { sleep, until } = require("../support/tools");

const SIMPLE = [processor("wall"), panelNode(), ...STATUS_LOG];
const bearer = (password) => ({ authorization: `Bearer ${password}` });

describe("the panel's guards", function () {
  this.timeout(60000);

  it("it lives under httpNodeRoot, behind httpNodeAuth and httpNodeMiddleware", async () => {
    const pass = createHash("md5").update("secret").digest("hex");
    const server = await withPanel(SIMPLE, {
      path: "site/led",
      settings: { httpNodeRoot: "/site", httpNodeAuth: { user: "deck", pass } },
      settingsCode: `module.exports.httpNodeMiddleware = [(req, res, next) => (req.headers.ticket ? next() : res.sendStatus(402))];`,
    });
    const basic = { authorization: `Basic ${btoa("deck:secret")}` };
    await until(() => server.log().includes("/site/led · 1 unit"));
    for (const [headers, expected] of [
      [{ ticket: 1 }, 401],
      [basic, 402],
      [{ ...basic, ticket: 1 }, 200],
    ]) {
      const answers = [
        await server.http("GET", "site/led/", undefined, headers),
        await server.get("units", headers),
        await server.post("units/wall/freeze/on", undefined, headers),
        await server.stream(headers),
      ];
      assert.deepEqual(
        answers.map(({ status }) => status),
        Array(4).fill(expected),
      );
    }
    assert.equal((await server.http("GET", "led/api/units")).status, 404);
    assert.doesNotMatch(server.log(), /open to everyone/);
  });

  it("says so when it is open to everyone", async () => {
    const server = await withPanel(SIMPLE);
    assert(await until(() => server.log().includes("open to everyone")));
  });

  it("a password hides all but the sign-in, and changing it ends streams and sessions", async () => {
    const nodes = [processor("wall", { name: "Boardroom" }), panelNode()];
    const server = await withPanel(nodes, { credentials: { panel: { password: "geheim" } } });
    assert.doesNotMatch((await server.http("GET", "led/")).text, /Boardroom/);
    for (const answer of [
      await server.get("units"),
      await server.get("groups"),
      await server.get("panel"),
      await server.post("units/wall/freeze/on"),
      await server.stream(),
      await server.get("units", bearer("geheim!")),
    ])
      assert.equal(answer.status, 401);
    const signIn = await fetch(`${server.url}/led/api/session`, { method: "POST", body: '{"password": "geheim"}' });
    const session = { cookie: signIn.headers.get("set-cookie").split(";")[0] };
    const open = await server.stream(session);
    await until(() => open.events.length > 0);

    await server.deploy("nodes", [TAB, nodes[0], panelNode({ credentials: { password: "new" } })]);
    await until(() => open.isEnded);
    await until(async () => (await server.get("units", bearer("new"))).status === 200);
    assert.equal((await server.get("units", session)).status, 401);
  });

  it("guessing is slowed, and a locked-out client is not told that it was right", async () => {
    const server = await withPanel(SIMPLE, { credentials: { panel: { password: "right" } } });
    const answers = await Promise.all(Array.from({ length: 20 }, (_, index) => server.get("units", bearer(index))));
    assert(answers.filter(({ status }) => status === 429).length >= 10);
    await until(async () => (await server.get("units", bearer("wrong"))).status === 401);
    assert.equal((await server.get("units", bearer("right"))).status, 429);
    await until(async () => (await server.get("units", bearer("right"))).status === 200);
  });

  it("a GET, another site's page, a stale press, a large body and a read-only panel change nothing", async () => {
    const wall = await device("LVP615");
    const server = await withPanel([
      processor("wall", wall.config),
      panelNode(),
      { ...panelNode({ path: "view", readOnly: true }), id: "view" },
    ]);
    const press = async (headers) => (await server.post("units/wall/freeze/on", undefined, headers)).status;
    assert.equal((await server.get("units/wall/freeze/on")).status, 405);
    assert.equal(await press({ origin: "http://127.0.0.1:1" }), 403);
    assert.equal(await press({ origin: "null" }), 403);
    assert.equal(await press({ "sec-fetch-site": "same-site" }), 403);
    assert.equal(await press({ "x-pressed-at": Date.now() - 60000 }), 503);
    assert.equal((await server.post("units/wall", { freeze: true, padding: "x".repeat(65536) })).status, 413);
    assert.equal((await server.http("POST", "view/api/units/wall/freeze/on")).status, 403);
    assert.deepEqual(wall.writes(), []);
    assert.equal(await press({ origin: server.url }), 200);
  });

  it("it reaches only its own units, and only groups that are wholly its own", async () => {
    const group = (id, processors) => placed(id, "led-group", undefined, { processors });
    const server = await withPanel([
      processor("a"),
      processor("b"),
      processor("c"),
      group("ab", ["a", "b"]),
      group("ac", ["a", "c"]),
      panelNode({ processors: ["a", "b"] }),
    ]);
    const ids = async (route) => (await server.get(route)).body.map(({ id }) => id);
    assert.deepEqual([await ids("units"), await ids("groups")], [["a", "b"], ["ab"]]);
    for (const route of ["units/c", "groups/ac"])
      assert.equal((await server.post(`${route}/brightness/10`)).status, 404);
    assert.equal((await server.post("units/a", { address: 2, brightness: 10 })).status, 400);
    assert.equal((await server.post("groups/ab/brightness/10")).body.status, "confirmed");
  });

  it("accepts only the installer's controls, however they are spelt", async () => {
    const wall = await device("LVP615");
    const server = await withPanel([
      processor("wall", wall.config),
      scenesNode("wall", { Talk: { input: "DP" } }),
      placed("all", "led-group", undefined, { processors: ["wall"] }),
      panelNode({ controls: "scenes, Brightness" }),
      { ...panelNode({ path: "typo", controls: ["brigthness"] }), id: "typo" },
    ]);
    for (const target of ["units/wall", "groups/all"])
      for (const body of [
        { Input: "DP" },
        { brightness: 10, freeze: true },
        { next: true },
        { capture: "A" },
        { delete: "A" },
      ])
        assert.has(await server.post(target, body), { status: 403 });
    assert.equal((await server.post("units/wall/blackout/on")).status, 403);
    assert.deepEqual(wall.writes(), []);
    for (const body of [{ scene: "Talk" }, { BRIGHTNESS: 10, transition: 0.1 }])
      assert.equal((await server.post("units/wall", body)).status, 200);
    assert.match(server.log(), /controls: got "brigthness". Allowed: scenes, go, save/);
  });

  it("refuses the 201st stream until one has closed", async () => {
    const server = await withPanel(SIMPLE);
    const open = await Promise.all(Array.from({ length: 200 }, () => server.stream()));
    assert(open.every(({ status }) => status === 200));
    assert.equal((await server.stream()).status, 503);
    open[0].close();
    await until(async () => (await server.stream()).status === 200);
  });

  it("drops a client that has stopped reading, and goes on serving the others", async () => {
    const many = Object.fromEntries(
      Array.from({ length: 2000 }, (_, index) => [String(index).padEnd(190, "x"), { freeze: true }]),
    );
    const server = await withPanel([processor("wall"), scenesNode("wall", many), panelNode()]);
    const [stalled, reading] = [await server.stream(), await server.stream()];
    stalled.response.pause();
    for (let count = 0; count < 60; count++) await server.post(`units/wall/brightness/${count % 2 ? 10 : 20}`);
    await sleep(6000);
    stalled.response.resume();
    await until(() => stalled.isEnded);
    assert.deepEqual([reading.isEnded, reading.events.at(-1).state.brightness], [false, 10]);
  });

  it("two panels on one path give an error, and a deleted panel's routes are gone", async () => {
    const second = { ...panelNode({ path: "/LED/", name: "Second" }), id: "second" };
    const server = await withPanel([processor("wall"), panelNode({ name: "First" }), second]);
    await until(() => /already used by the panel "First"/.test(server.log()));
    await server.deploy("nodes", [TAB, processor("wall"), second]);
    await until(async () => (await server.get("panel")).body?.name === "Second");
    const open = await server.stream();
    await server.deploy("nodes", [TAB, processor("wall")]);
    await until(() => open.isEnded);
    assert.deepEqual([(await server.get("units")).status, (await server.http("GET", "led/")).status], [404, 404]);
  });
});
