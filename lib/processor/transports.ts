import { tcpTransport, udpTransport } from "../link/network";
import { realPortPath, serialTransport } from "../link/serial";
import type { Transport } from "../link/transport";
import { Simulator } from "../simulator/simulator";
import { simulatorTransport } from "../simulator/transport";
import type { Endpoint, Settings } from "./settings";

export interface Wiring {
  transport: Transport;
  simulator?: Simulator;
}

export function wiringFor({ endpoint, model }: Settings, holder: string | undefined, kept?: Simulator): Wiring {
  switch (endpoint.transport) {
    case "serial":
      return { transport: serialTransport(endpoint.path, endpoint.baudRate, holder) };
    case "tcp":
      return { transport: { ...tcpTransport(endpoint.host, endpoint.port), givesWay: model.newestClientWins } };
    case "udp":
      return { transport: udpTransport(endpoint.host, endpoint.port) };
    case "simulator": {
      const simulator = kept ?? new Simulator(model.name, []);
      return { transport: simulatorTransport(simulator), simulator };
    }
  }
}

/** Whether two endpoints are the same port or the same socket. */
export function isSamePlace(a: Endpoint, b: Endpoint): boolean {
  if (a.transport === "serial" && b.transport === "serial") return realPortPath(a.path) === realPortPath(b.path);
  return "host" in a && "host" in b && a.transport === b.transport && a.host === b.host && a.port === b.port;
}
