import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import type { Simulator } from "./simulator";

export interface SimulatorServer {
  port: number;
  readonly sockets: ReadonlySet<Socket>;
  close(): Promise<void>;
}

/** Serves a simulator on loopback TCP. Port 0 picks a free one. */
export async function serve(simulator: Simulator, port = 0): Promise<SimulatorServer> {
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    const line = simulator.connect((bytes) => socket.write(bytes));
    if (simulator.model.newestClientWins) for (const older of sockets) older.resetAndDestroy();
    sockets.add(socket);
    socket.on("data", (chunk) => line.receive(chunk));
    socket.on("error", () => socket.destroy());
    socket.on("close", () => {
      line.close();
      sockets.delete(socket);
    });
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return {
    port: (server.address() as AddressInfo).port,
    sockets,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        for (const socket of sockets) socket.destroy();
      }),
  };
}
