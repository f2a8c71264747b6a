import { readSync, writeSync } from "node:fs";
import { isatty } from "node:tty";
import type { SerialPort } from "serialport";

const READ_SIZE = 4096;

/** Draining a stuck port blocks one of Node's four pool threads, so each path has one drain at most. */
const draining = new Set<string>();

export interface SerialIo {
  write(bytes: Buffer): void;
  /** An unplugged port does not always say so, and has to be asked. */
  check(): void;
}

const wouldBlock = (error: unknown): boolean =>
  ["EAGAIN", "EINTR"].includes((error as NodeJS.ErrnoException).code ?? "");

/**
 * Starts reading an open port. serialport's stream sends each read and write through Node's thread pool, which adds
 * three thread switches to an exchange, and it spins on a port that has been unplugged. Where the port is a
 * non-blocking descriptor, as on Linux and macOS, it is therefore read and written directly.
 */
export function attach(port: SerialPort, onData: (chunk: Buffer) => void, onLost: () => void): SerialIo {
  const binding = port.port;
  if (!binding || !("poller" in binding)) {
    port.on("data", onData);
    return {
      write: (bytes) => void port.write(bytes),
      check() {
        if (!port.isOpen || draining.has(port.path)) return;
        draining.add(port.path);
        port.drain((error) => {
          draining.delete(port.path);
          if (error) onLost();
        });
      },
    };
  }

  const buffer = Buffer.alloc(READ_SIZE);
  // The poller calls back outside Node's usual scope, where promises would not run until some later event.
  const listen = (): void => void binding.poller.once("readable", (failure) => setImmediate(onReadable, failure));
  const onReadable = (failure: Error | null): void => {
    if (binding.fd === null) return;
    if (failure) return onLost();
    let length = -1;
    try {
      length = readSync(binding.fd, buffer, 0, READ_SIZE, null);
    } catch (error) {
      if (!wouldBlock(error)) return onLost();
    }
    // A port that is readable but has nothing to give has been hung up.
    if (length === 0) return onLost();
    // Listening again can wait until the next request, which this reply may release, is on its way.
    setImmediate(() => binding.fd === null || listen());
    if (length > 0) onData(Buffer.from(buffer.subarray(0, length)));
  };
  listen();

  return {
    write(bytes) {
      try {
        if (binding.fd !== null && writeSync(binding.fd, bytes) === bytes.length) return;
      } catch {
        // Reported below.
      }
      // With one short request at a time, a port that cannot take it whole is stuck.
      setImmediate(onLost);
    },
    check() {
      // Asking for the terminal's settings fails once it is hung up, and unlike draining it never blocks.
      if (binding.fd !== null && !isatty(binding.fd)) onLost();
    },
  };
}
