import { createSocket } from "node:dgram";
import { connect, isIP, isIPv6 } from "node:net";
import { LinkFault, type Transport } from "./transport";

/** Past this the system's own retries grow further apart than a fresh attempt. */
const CONNECT_TIMEOUT_MS = 1800;

const dropped = (where: string): LinkFault =>
  new LinkFault(
    "dropped",
    `${where} closed the connection`,
    "If this repeats, another controller may be connected to the unit.",
  );

const unreachable = (where: string, cause: string): LinkFault =>
  new LinkFault("unreachable", `cannot reach ${where} (${cause})`, "Check the address, the cable and the subnet.");

function explain(where: string, error: NodeJS.ErrnoException): LinkFault {
  if (error.code === "ECONNREFUSED") {
    return new LinkFault(
      "refused",
      `connection refused by ${where}`,
      "Check the port number, and that no other controller is connected.",
    );
  }
  if (error.code === "ECONNRESET" || error.code === "EPIPE") return dropped(where);
  return unreachable(where, error.code ?? error.message);
}

export function tcpTransport(host: string, port: number): Transport {
  const where = `${host}:${port}`;
  return {
    diesSilently: true,
    open(events) {
      const socket = connect({ host, port, noDelay: true, keepAlive: true, keepAliveInitialDelay: 5000 });
      let timer: NodeJS.Timeout | undefined;
      const startTimer = (): void => {
        if (!socket.destroyed)
          timer ??= setTimeout(() => events.failed(unreachable(where, "no answer")), CONNECT_TIMEOUT_MS);
      };
      // A slow name look-up must not use up the time for connecting.
      if (isIP(host)) startTimer();
      else socket.once("lookup", startTimer);
      socket.on("connect", () => {
        clearTimeout(timer);
        events.opened();
      });
      socket.on("data", (chunk) => events.data(chunk));
      socket.on("error", (error) => events.failed(explain(where, error)));
      socket.on("close", () => events.failed(dropped(where)));
      return {
        write: (bytes) => void socket.write(bytes),
        close: () =>
          new Promise((resolve) => {
            clearTimeout(timer);
            if (socket.closed) resolve();
            else socket.destroy().once("close", () => resolve());
          }),
      };
    },
  };
}

export function udpTransport(host: string, port: number): Transport {
  return {
    diesSilently: false,
    open(events) {
      const socket = createSocket(isIPv6(host) ? "udp6" : "udp4");
      const fail = (error: Error | null): void => {
        if (error) events.failed(explain(`${host}:${port}`, error));
      };
      socket.on("connect", () => events.opened());
      socket.on("message", (chunk) => events.data(chunk));
      socket.on("error", fail);
      socket.connect(port, host);
      return {
        write: (bytes) => socket.send(bytes, fail),
        close: () => new Promise((resolve) => socket.close(resolve)),
      };
    },
  };
}
