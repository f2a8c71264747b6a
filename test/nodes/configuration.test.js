const { execFileSync } = require("node:child_process");
const { mkdirSync, symlinkSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { SerialPort } = require("serialport");
const { listPorts } = require("../../dist/lib/link/serial-ports");
const { explainOpenError } = require("../../dist/lib/link/serial");
const assert = require("../support/assert");
const { afterTest } = require("../support/clean-up");
const { device } = require("../support/devices");
const { COMMAND, flow } = require("../support/flow");
const { ROOT } = require("../support/node-red");
const { describeWith, freePort, tempFolder, until } = require("../support/tools");

const LVP = { model: "LVP615", transport: "simulator" };

async function assertFails(run, code, text, id = "node") {
  const { error } = await run.send(id, { brightness: 10 });
  assert.equal(error.code, code);
  assert.match(error.message, text);
  await run.showsColour(id, "red");
}

describe("configuration", () => {
  for (const type of ["led-command", "status-poll", "led-scene", "led-mqtt", "lvp615-take"]) {
    it(`${type} with a missing or a disabled config node`, async () => {
      const run = await flow({ ...LVP, d: true }, { node: { type }, orphan: { type, processor: "gone" } });
      for (const id of ["node", "orphan"]) await assertFails(run, "INVALID", /missing or disabled/, id);
    });
  }

  for (const [config, text] of [
    [{ transport: "simulator" }, /model: got nothing. Allowed: OVP-H8XL/],
    [{ model: "LVP615" }, /transport: got nothing. Allowed: serial, tcp, udp, simulator/],
    [{ model: "LVP615", transport: "serial", path: " " }, /path is missing/],
    [{ model: "LVP615", transport: "serial", path: "/none", baudRate: "fast" }, /baudRate: got "fast"/],
    [{ model: "OVP-M2X", transport: "tcp" }, /host is missing/],
    [{ model: "LBM808", transport: "tcp", host: "127.0.0.1" }, /port: got nothing/],
    [{ model: "LVP615", transport: "udp", host: "127.0.0.1", port: 70000 }, /port: got 70000/],
    [{ ...LVP, timeout: "${LED_UNSET}" }, /timeout: the environment variable .*LED_UNSET.* is not set/],
    [{ ...LVP, address: -1 }, /address: got -1/],
  ]) {
    it(`a bad setting: ${text.source}`, async () => assertFails(await flow(config, COMMAND), "INVALID", text));
  }

  for (const [node, code, text] of [
    [{ type: "ovp-source" }, "UNSUPPORTED", /for the OVP, but its processor is an LVP615/],
    [{ type: "lvp615-take", input: "HDMI9" }, "INVALID", /input: got "HDMI9"/],
    [{ type: "status-poll", interval: "often" }, "INVALID", /interval: got "often"/],
    [{ type: "status-poll", address: 0 }, "INVALID", /has no state/],
    [{ type: "led-command", commands: [{ name: "mute", value: true }] }, "UNSUPPORTED", /no command "mute"/],
    [{ type: "led-mqtt", topic: "wall/#" }, "INVALID", /without \+ or #/],
    [{ type: "led-scene", store: "disk" }, "INVALID", /store: got "disk"/],
  ]) {
    it(`a bad form: ${JSON.stringify(node)}`, async () => {
      const run = await flow(LVP, { node });
      await assertFails(run, code, text);
      await run.shows("node", /simulated/);
    });
  }

  it("takes blanks as defaults, numbers as text, and any property from the environment", async () => {
    const wall = await device("LVP615", "tcp", [9]);
    const env = { LED_MODEL: "lvp615", LED_PORT: String(wall.config.port), LED_ADDRESS: "9", LED_TAKE: "DP" };
    Object.assign(process.env, env);
    afterTest(() => Object.keys(env).forEach((name) => delete process.env[name]));
    const config = {
      ...wall.config,
      model: "${LED_MODEL}",
      port: "${LED_PORT}",
      timeout: "",
      retries: "2",
      path: "${LED_UNUSED}",
    };
    const run = await flow(config, { node: { type: "lvp615-take", address: "${LED_ADDRESS}", input: "${LED_TAKE}" } });
    assert.equal((await run.send("node")).state.input, "DP");
  });

  it("a refused connection", async () => {
    const run = await flow(
      { model: "OVP-M2X", transport: "tcp", host: "127.0.0.1", port: await freePort(), expiry: 400 },
      COMMAND,
    );
    await assertFails(run, "OFFLINE", /connection refused/);
    assert.equal((await run.logged("processor", "warn", 1)).length, 1);
  });

  it("a missing port", async () => {
    const run = await flow(
      { model: "LBM808", transport: "serial", path: join(tempFolder(), "none"), expiry: 100 },
      COMMAND,
    );
    await run.shows("node", /^offline: no such port/);
    await assertFails(run, "OFFLINE", /no such port/);
  });

  it("names the dialout group when permission is denied", () => {
    const fault = explainOpenError("/dev/ttyUSB0", new Error("Error: Permission denied, cannot open /dev/ttyUSB0"));
    assert.equal(fault.kind, "permission");
    assert.match(fault.message, /dialout/);
  });

  it("does not load serialport until a serial link is used", () => {
    const script = `Object.values(require("./package.json")["node-red"].nodes).forEach((file) => require("./" + file));
      console.log(Object.keys(require.cache).flatMap((file) => file.split(/node_modules./)[1]?.split(/\\W/)[0] ?? []).join())`;
    assert.equal(execFileSync(process.execPath, ["-e", script], { cwd: ROOT, encoding: "utf8" }).trim(), "suncalc");
  });

  it("lists a port once, under its by-id path", async () => {
    const dev = tempFolder();

    mkdirSync(join(dev, "serial/by-id"), { recursive: true });
    for (const name of ["ttyUSB0", "ttyUSB1", "null"]) writeFileSync(join(dev, name), "");
    symlinkSync("../../ttyUSB1", join(dev, "serial/by-id/usb-FTDI-if00"));
    const paths = (await listPorts(dev)).map(({ path }) => path).filter((path) => path.startsWith(dev));
    assert.deepEqual(paths, [join(dev, "serial/by-id/usb-FTDI-if00"), join(dev, "ttyUSB0")]);
  });
});

describeWith(["socat"], "sharing a serial port", () => {
  it("a port that another program has locked is used once it is free", async () => {
    const wall = await device("LVP615", "serial");
    const other = new SerialPort({ path: wall.config.path, baudRate: 9600 });
    await until(() => other.isOpen);
    const run = await flow({ ...wall.config, expiry: 200 }, COMMAND);
    await run.shows("node", /port busy/);
    await assertFails(run, "OFFLINE", /locked it/);
    other.close();
    await run.shows("node", /^HDMI/);
  });

  it("two config nodes on one port, under two names, get an error that says so", async () => {
    const wall = await device("LVP615", "serial");
    const alias = join(tempFolder(), "by-id");
    symlinkSync(wall.config.path, alias);
    const run = await flow(
      { ...wall.config, name: "First" },
      {
        ...COMMAND,
        second: { type: "led-processor", ...wall.config, path: alias },
        late: { type: "led-command", processor: "second" },
      },
    );
    await assertFails(run, "INVALID", /already used by another config node, "First"/, "late");
    assert.equal((await run.send("node", { freeze: true })).payload.status, "confirmed");
  });
});
