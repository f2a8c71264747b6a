import type { Transport } from "../link/transport";
import type { Simulator } from "./simulator";

/** Reaches a simulator in the same process. Bytes still pass through both decoders. */
export function simulatorTransport(simulator: Simulator): Transport {
  return {
    diesSilently: false,
    open(events) {
      const port = simulator.connect((bytes) => events.data(bytes));
      let pending = setImmediate(() => events.opened());
      return {
        write: (bytes) => void (pending = setImmediate(() => port.receive(bytes))),
        close: () => {
          clearImmediate(pending);
          port.close();
          return Promise.resolve();
        },
      };
    },
  };
}
