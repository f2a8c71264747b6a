import { createSocket } from "node:dgram";
import { lookup } from "node:dns";
import { connect, isIP, isIPv6, SocketAddress } from "node:net";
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

/** The socket is not connected, because a unit may answer from another port than the one it listens on. */
export function udpTransport(host: string, port: number): Transport {
  const family = isIPv6(host) ? 6 : 4;
  return {
    diesSilently: false,
    open(events) {
      const socket = createSocket(`udp${family}`);
      let unitAddress: string | undefined;
      const fail = (error: Error | null): void => {
        if (error) events.failed(explain(`${host}:${port}`, error));
      };
      socket.on("message", (chunk, { address }) => address === unitAddress && events.data(chunk));
      socket.on("error", fail);
      socket.bind(0, () =>
        lookup(host, { family }, (error, address) => {
          if (error) return fail(error);
          // Spelt as the system spells a sender's address.
          unitAddress = new SocketAddress({ address, family: `ipv${family}` }).address;
          events.opened();
        }),
      );
      return {
        write: (bytes) => socket.send(bytes, port, unitAddress, fail),
        close: () => new Promise((resolve) => socket.close(resolve)),
      };
    },
  };
}
