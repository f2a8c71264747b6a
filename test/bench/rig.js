// What the benchmark's parts share: paced units, a Node-RED with a probe in it, and the table's rows.
const { execFileSync, fork, spawn } = require("node:child_process");
const { once } = require("node:events");
const { rmSync } = require("node:fs");
const { cpus } = require("node:os");
const { join } = require("node:path");
const { afterTest } = require("../support/clean-up");
const { nodeRed, RUNTIME } = require("../support/node-red");
const { findTool, sleep, stopProcess, tempFolder } = require("../support/tools");

const EXCHANGE_MS = (26 * 10 * 1000) / 9600;
const SIDES = ["ours", "stock"];

const STOCK_FUNCTION = `
  const inputs = ["V1", "V2", "VGA1", "VGA2", "HDMI", "DVI", "DP", "EXT"];
  const frame = Buffer.alloc(13);
  frame.set("input" in msg.payload ? [5, 1, 0x80, 0, inputs.indexOf(msg.payload.input)] : [5, 1, 0x96, msg.payload.brightness]);
  frame[12] = frame.reduce((sum, byte) => sum ^ byte);
  msg.payload = frame;
  return msg;`;

const placed = (id, type, more) => ({ id, type, z: "tab", x: 0, y: 0, wires: [["end"]], ...more });
const FRAME = [
  { id: "tab", type: "tab" },
  placed("end", "function", { func: 'global.get("probe").arrived(msg);', wires: [] }),
  placed("errors", "catch"),
];

const quantile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(share * values.length))];
const ms = (value) => `${value.toFixed(value < 100 ? 2 : 0)} ms`;
const row = (name, ...cells) => console.log(`| ${[name, ...cells].join(" | ")} |`);

/** A real unit has a processor of its own. Sharing a core would start its clock late whenever Node-RED is working. */
function pin(child, side) {
  const last = cpus().length - 1;
  if (last > 0 && findTool("taskset"))
    execFileSync("taskset", ["-apc", side === "unit" ? `${last}` : `0-${last - 1}`, `${child.pid}`]);
}

async function ask(child, message) {
  child.send(message);
  return (await once(child, "message"))[0];
}

async function units(model, baudRate, pacing, chain = 1) {
  const child = fork(join(__dirname, "units.js"), [model, baudRate, pacing], { env: { ...process.env, CHAIN: chain } });
  afterTest(() => stopProcess(child));
  const [port] = await once(child, "message");
  pin(child, "unit");
  return { child, port };
}

/** With nofork the unit itself holds the pseudo-terminal, so no relay adds to the wire's time. */
async function serialUnit() {
  const line = { path: join(tempFolder(), "tty") };
  line.plug = async () => {
    const unit = `exec:${process.execPath} units.js LVP615 9600 exact ${line.path},nofork`;
    line.child = spawn("socat", [`pty,raw,echo=0,link=${line.path}`, unit], {
      cwd: __dirname,
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
    await once(line.child, "message");
    pin(line.child, "unit");
  };
  line.unplug = async () => {
    await stopProcess(line.child);
    rmSync(line.path, { force: true });
  };
  await line.plug();
  afterTest(line.unplug);
  return line;
}

async function start(nodes, packages) {
  const server = await nodeRed({
    flows: [...FRAME, ...nodes],
    packages,
    env: { BENCH_RUNTIME: RUNTIME },
    nodeOptions: ["--expose-gc"],
    settingsCode: `module.exports.functionGlobalContext = { probe: require(${JSON.stringify(join(__dirname, "probe.js"))}) };`,
  });
  pin(server.child, "Node-RED");
  const add = (more) => server.http("POST", "flows", [...FRAME, ...nodes, ...more]);
  return { ...server, add, run: (scenario, options) => ask(server.child, { scenario, ...options }) };
}

/** Both flows in one Node-RED, each with a paced LVP615 on a pseudo-terminal of its own. */
async function sideBySide(extra = []) {
  const lines = {};
  for (const side of SIDES) {
    lines[side] = await serialUnit();
  }
  const serial = {
    serialport: lines.stock.path,
    serialbaud: "9600",
    databits: "8",
    parity: "none",
    stopbits: "1",
    newline: "13",
    bin: "bin",
    out: "count",
    addchar: "",
    waitfor: "",
    responsetimeout: "1000",
  };
  const nodes = [
    { id: "wall", type: "led-processor", model: "LVP615", transport: "serial", path: lines.ours.path },
    placed("ours", "led-command", { processor: "wall" }),
    { id: "port", type: "serial-port", ...serial },
    placed("stock", "function", { func: STOCK_FUNCTION, wires: [["request"]] }),
    placed("request", "serial request", { serial: "port" }),
    ...extra,
  ];
  const server = await start(nodes, ["node-red-node-serialport"]);
  await sleep(1500);
  return { ...server, lines, nodes };
}

async function each(measure) {
  const results = [];
  for (const side of SIDES) results.push(await measure(side));
  return results;
}

module.exports = { ask, each, EXCHANGE_MS, FRAME, ms, placed, quantile, row, sideBySide, SIDES, start, units };
