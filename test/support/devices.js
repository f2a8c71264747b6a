// A simulated unit behind a real socket or a real pseudo-terminal.
const { spawn } = require("node:child_process");
const { createSocket } = require("node:dgram");
const { once } = require("node:events");
const { existsSync } = require("node:fs");
const { createServer } = require("node:net");
const { join } = require("node:path");
const { serve } = require("../../dist/lib/simulator/server");
const { afterTest } = require("./clean-up");
const { recorder } = require("./recorder");
const { describeWith, stopProcess, tempFolder, until } = require("./tools");

/** Joins a pseudo-terminal at `path` to a TCP port. */
async function pseudoTerminal(path, port) {
  const socat = spawn("socat", ["-t0", `pty,raw,echo=0,link=${path}`, `tcp:127.0.0.1:${port},nodelay`], {
    stdio: "ignore",
  });
  await until(() => existsSync(path));
  return socat;
}

async function udpSocket(address) {
  const socket = createSocket("udp4").bind(0, address);
  await once(socket, "listening");
  afterTest(() => socket.close());
  return socket;
}

/** With `replyFrom`, the replies leave from another port, at that loopback address. */
async function overUdp(wire, replyFrom) {
  const socket = await udpSocket("127.0.0.1");
  const out = replyFrom ? await udpSocket(replyFrom) : socket;
  let peer;
  const line = wire.simulator.connect((bytes) => out.send(bytes, peer.port, "127.0.0.1"));
  socket.on("message", (chunk, from) => {
    peer = from;
    line.receive(chunk);
  });
  afterTest(() => line.close());
  return socket.address().port;
}

/** `config` holds the config node's properties; `unplug` and `plug` take the whole link away and bring it back. */
async function device(model, transport = "tcp", addresses, replyFrom) {
  const wire = recorder(model, addresses);
  if (transport === "udp")
    return { ...wire, config: { model, transport, host: "127.0.0.1", port: await overUdp(wire, replyFrom) } };

  let server = await serve(wire.simulator);
  const { port } = server;
  afterTest(() => server.close());
  const sockets = () => server.sockets;
  if (transport === "tcp") {
    const plug = async () => void (server = await serve(wire.simulator, port));
    return {
      ...wire,
      sockets,
      config: { model, transport, host: "127.0.0.1", port },
      unplug: () => server.close(),
      plug,
    };
  }
  const path = join(tempFolder(), "tty");
  let socat;
  const plug = async () => void (socat = await pseudoTerminal(path, port));
  const unplug = () => stopProcess(socat);
  await plug();
  afterTest(unplug);
  return { ...wire, sockets, config: { model, transport, path }, unplug, plug };
}

/** A TCP server that is no unit. */
async function impostor(onSocket) {
  const sockets = [];
  const server = createServer((socket) => {
    sockets.push(socket.on("error", () => {}).resume());
    onSocket(socket);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  afterTest(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return { transport: "tcp", host: "127.0.0.1", port: server.address().port };
}

/** One suite over TCP, and one through serialport on a pseudo-terminal. */
function describeOverLinks(title, body) {
  describe(`${title}, over TCP`, () => body("tcp"));
  describeWith(["socat"], `${title}, over a pseudo-terminal`, () => body("serial"));
}

module.exports = { describeOverLinks, device, impostor, pseudoTerminal };
