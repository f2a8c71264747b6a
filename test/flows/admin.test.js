const { execFileSync } = require("node:child_process");
const { join } = require("node:path");
const { SerialPort } = require("serialport");
const assert = require("../support/assert");
const { device, impostor } = require("../support/devices");
const { nodeRed } = require("../support/node-red");
const { MODELS } = require("../support/recorder");
const { describeWith, freePort, tempFolder, until } = require("../support/tools");

const flowsWith = (config) => [
  { id: "tab", type: "tab" },
  { id: "wall", type: "led-processor", ...config },
  { id: "command", type: "led-command", z: "tab", x: 0, y: 0, processor: "wall", wires: [] },
  {
    id: "clock",
    type: "inject",
    name: "clock",
    z: "tab",
    x: 0,
    y: 0,
    props: [{ p: "payload" }],
    payload: '{"clock": "now"}',
    payloadType: "json",
    wires: [["command"]],
  },
];
const tester = (server) => async (settings, more) =>
  (await server.http("POST", "led-processors/test", { settings: { timeout: 300, ...settings }, ...more })).body;

describe("the admin routes", function () {
  this.timeout(60000);

  it("need read to look, and write to open a port or change a unit", async () => {
    const settingsCode = `module.exports.adminAuth = {
      type: "credentials",
      users: async (username) => ({ username, permissions: username === "admin" ? "*" : "read" }),
      authenticate: async (username, password) => (password === "secret" ? module.exports.adminAuth.users(username) : null),
    };`;
    const settings = { model: "LVP615", transport: "simulator" };
    const server = await nodeRed({ flows: flowsWith(settings), settingsCode });
    const logIn = async (username, scope) => {
      const { body } = await server.http("POST", "auth/token", {
        client_id: "node-red-admin",
        grant_type: "password",
        scope,
        username,
        password: "secret",
      });
      return { authorization: `Bearer ${body.access_token}` };
    };
    const users = [{}, await logIn("guest", "read"), await logIn("admin", "*")];
    const statuses = async (method, path, body) => {
      const answers = [];
      for (const headers of users) answers.push(await server.http(method, `led-processors/${path}`, body, headers));
      return Object.assign(
        answers.map(({ status }) => status),
        { id: answers[2].body?.id },
      );
    };

    for (const path of ["ports", "processors", "processors/wall/geometry", "processors/wall/report"])
      assert.deepEqual([...(await statuses("GET", path))], [401, 200, 200], path);
    const scans = await statuses("POST", "scans", { settings });
    const checks = await statuses("POST", "checks", { settings });
    assert.deepEqual([...checks], [401, 401, 200]);
    const writes = [
      ["GET", `checks/${checks.id}`],
      ["POST", `checks/${checks.id}`, { question: 1, answer: "skip" }],
      ["DELETE", `checks/${checks.id}`],
      ["GET", `checks/${checks.id}/file`],
      ["GET", `scans/${scans.id}`],
      ["DELETE", `scans/${scans.id}`],
      ["POST", "test", { settings }],
      ["POST", "capture", { settings }],
      ["POST", "try", { settings, name: "x", set: { input: "DVI" } }],
      ["POST", "processors/wall/panel", { input: "DP" }],
    ];
    assert.deepEqual([...scans], [401, 401, 200]);
    for (const route of writes) assert.deepEqual([...(await statuses(...route))], [401, 401, 200], route[1]);
  });

  it("Test connection tells the network's failures apart, before any deploy", async () => {
    const server = await nodeRed({ flows: [], env: { LED_MODEL: "LBM808" } });
    const test = tester(server);
    const peers = {
      silence: await impostor(() => {}),
      echo: await impostor((socket) => socket.pipe(socket)),
      garbage: await impostor((socket) => socket.on("data", () => socket.write("\x00\xf8\x80\x78\xfe"))),
      dropped: await impostor((socket) => socket.destroy()),
      refused: { transport: "tcp", host: "127.0.0.1", port: await freePort() },
    };
    for (const model of MODELS) {
      const wall = await device(model);
      assert.equal((await test(wall.config)).result, "ok");
      assert.deepEqual(wall.writes(), []);
      await until(() => wall.sockets().size === 0);
      for (const [result, peer] of Object.entries(peers))
        assert.equal((await test({ model, ...peer })).result, result, model);
    }
    assert.equal((await test({ model: "${LED_MODEL}", transport: "simulator" })).result, "ok");
    assert.equal(
      (await test({ model: "LVP615", transport: "serial", path: join(tempFolder(), "none") })).result,
      "missing",
    );
    assert.match((await test({ model: "LVP615", transport: "tcp" })).message, /host is missing/);
    assert.match((await test({ model: "LVP615", transport: "simulator", address: 0 })).message, /none answers/);
  });

  it("Test connection tries the other checksum and transport, and shows what it read", async () => {
    const test = tester(await nodeRed({ flows: [] }));
    const [lvp, lbm, udp, tcp] = [
      await device("LVP615"),
      await device("LBM808"),
      await device("OVP-M2X", "udp"),
      await device("OVP-M2X"),
    ];
    assert.has(await test(lvp.config), {
      result: "ok",
      worksWith: undefined,
      state: { input: "HDMI", brightness: 50 },
    });
    lvp.unit.traits = { checksum: "fixed" };
    lbm.unit.traits = { checksum: "xor" };
    const ovpState = { input: "HDMI1", brightness: 80 };
    for (const [settings, worksWith, state] of [
      [lvp.config, { checksum: "fixed" }, { input: "HDMI", brightness: 50 }],
      [{ ...lbm.config, checksum: "fixed", picturePage: 1 }, { checksum: "xor" }, { brightness: 50 }],
      [{ ...udp.config, transport: "tcp" }, { transport: "udp" }, ovpState],
      [{ ...tcp.config, transport: "udp" }, { transport: "tcp" }, ovpState],
    ])
      assert.has(await test(settings), { result: "ok", worksWith, state });
    assert.equal((await test({ ...lvp.config, replies: "none" })).result, "open");
    assert.deepEqual(
      [lvp, lbm, udp, tcp].flatMap((wall) => wall.writes()),
      [],
    );
  });

  it("Find units reports its progress, and lets go when cancelled", async () => {
    const wall = await device("LVP615", "tcp", [2, 5]);
    const server = await nodeRed({ flows: [] });
    const { id } = (await server.http("POST", "led-processors/scans", { settings: wall.config })).body;
    await until(async () => (await server.http("GET", `led-processors/scans/${id}`)).body.address >= 6);
    const { body } = await server.http("DELETE", `led-processors/scans/${id}`);
    assert.has(body, { found: [2, 5], done: true });
    assert(body.address < 255);
    await until(() => wall.sockets().size === 0);
    assert.deepEqual(wall.writes(), []);
  });

  it("Find units reaches address 255", async () => {
    const all = Array.from({ length: 255 }, (_, index) => index + 1);
    const wall = await device("LVP615", "tcp", all);
    const server = await nodeRed({ flows: [] });
    const { id } = (await server.http("POST", "led-processors/scans", { settings: wall.config })).body;
    const progress = async () => (await server.http("GET", `led-processors/scans/${id}`)).body;
    await until(async () => (await progress()).done);
    assert.deepEqual((await progress()).found, all);
  });

  it("the report has model, settings and traffic, and no password", async () => {
    const wall = await device("LVP615");
    wall.unit.password = "731946";
    const server = await nodeRed({ flows: flowsWith(wall.config), credentials: { wall: { password: "731946" } } });
    // The input codes are learnt from the first status, which a command may get ahead of.
    await until(async () => (await server.state()).input);
    await server.inject("clock");
    const report = () => server.http("GET", "led-processors/processors/wall/report");
    await until(async () => (await report()).text.includes("05 01 AF **"));
    const { body, text } = await report();
    assert.has(body, { model: "LVP615" });
    assert.has(body.units[0].traits, { silentCommands: [], inputCodes: "command", lineEchoes: false });
    assert.has(body.settings, { port: wall.config.port, checksum: "xor", password: undefined });
    assert.equal(body.traffic.findLast(({ request }) => request.startsWith("clock")).reply, "acknowledged");
    assert.doesNotMatch(text + server.log(), /73 ?19 ?46/);
    assert.match((await server.panel({ input: "DP" })).body.message, /Only a simulated unit/);
  });
});

describeWith(["socat"], "Test connection on a serial port", function () {
  this.timeout(60000);

  it("uses a link that is already open, and tells a busy port", async () => {
    const [deployed, locked] = [await device("LVP615", "serial"), await device("LVP615", "serial")];
    const server = await nodeRed({ flows: flowsWith(deployed.config) });
    const test = tester(server);
    await until(async () => (await server.state()).online);
    await until(async () => (await server.state()).input);
    assert.has(await test(deployed.config, { id: "wall" }), { result: "ok", state: { input: "HDMI", brightness: 50 } });
    assert.equal((await test({ ...deployed.config, baudRate: 19200 }, { id: "wall" })).result, "busy");
    assert.equal((await server.state()).online, true);

    assert.equal((await test(locked.config)).result, "ok");
    const other = new SerialPort({ path: locked.config.path, baudRate: 38400 });
    await until(() => other.isOpen);
    assert.equal((await test(locked.config)).result, "busy");
    if (process.platform === "linux")
      assert.equal(execFileSync("stty", ["-F", locked.config.path, "speed"], { encoding: "utf8" }).trim(), "38400");
    other.close();
  });

  it("tells a port that it may not open", async () => {
    const path = join(tempFolder(), "tty");
    require("node:fs").writeFileSync(path, "", { mode: 0 });
    // Root may open anything, so that Node-RED gives up its rights once it has started.
    const settingsCode = `process.on("message", () => {
      require(${JSON.stringify(require.resolve("serialport"))});
      if (process.getuid() === 0) process.seteuid("nobody");
      process.send("done");
    });`;
    const server = await nodeRed({ flows: [], settingsCode });
    const settings = { model: "LVP615", transport: "serial", path };
    await tester(server)(settings);
    server.child.send("drop rights");
    await require("node:events").once(server.child, "message");
    assert.equal((await tester(server)(settings)).result, "permission");
  });
});
