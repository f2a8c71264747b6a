import type { AddressInfo } from "node:net";
import { networkInterfaces } from "node:os";
import { Server as TlsServer } from "node:tls";
import type { NodeAPI } from "node-red";
import type { Whereabouts } from "./api";

/** Bridges to containers and virtual machines, which no phone is on. */
const INNER_NETWORK = /^(docker|br-|veth|virbr|hassio)/;

export function whereaboutsOf({ server, settings }: NodeAPI): Whereabouts {
  const { address = "", port } = (server?.address() ?? {}) as Partial<AddressInfo>;
  const isEverywhere = address === "0.0.0.0" || address === "::";
  const origins = Object.entries(networkInterfaces())
    .flatMap(([name, all = []]) => (INNER_NETWORK.test(name) ? [] : all))
    .filter((each) => each.family === "IPv4" && !each.internal && (isEverywhere || each.address === address))
    .map((each) => `${server instanceof TlsServer ? "https" : "http"}://${each.address}:${port}`);
  return { origins, adminRoot: settings.httpAdminRoot || "/" };
}
