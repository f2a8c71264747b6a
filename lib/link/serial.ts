import { realpathSync } from "node:fs";
import type { SerialPort } from "serialport";
import { messageOf } from "../errors";
import { attach, type SerialIo } from "./serial-io";
import { isLocked } from "./serial-lock";
import { type Channel, type ChannelEvents, LinkFault, type Transport } from "./transport";

const LIVENESS_MS = 500;

/** The config node that holds each port, by real path. */
const holders = new Map<string, string>();

/** Loaded on first use, so that network users need no working native module. */
export async function loadSerialPort(): Promise<typeof SerialPort> {
  return (await import("serialport")).SerialPort;
}

export function realPortPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path.toUpperCase().startsWith("COM") ? path.toUpperCase() : path;
  }
}

const busy = (path: string): LinkFault =>
  new LinkFault("busy", `port busy: ${path}`, "Another program or node has locked it; close that first.");

/** serialport's open errors have no code, only the system's words. */
export function explainOpenError(path: string, error: unknown): LinkFault {
  const text = messageOf(error);
  if (/no such file|not found|no such device/i.test(text)) {
    return new LinkFault(
      "missing",
      `no such port: ${path}`,
      "Check that the adapter is plugged in and the path is right.",
    );
  }
  if (/permission denied|not permitted/i.test(text)) {
    return new LinkFault(
      "permission",
      `no permission for ${path}`,
      "Add the Node-RED user to the dialout group, then log in again.",
    );
  }
  if (/lock|busy|access denied/i.test(text)) return busy(path);
  return new LinkFault("broken", `cannot open ${path}`, text);
}

class SerialChannel implements Channel {
  private port: SerialPort | undefined;
  private io: SerialIo | undefined;
  private held: string | undefined;
  private liveness: NodeJS.Timeout | undefined;
  private readonly opening: Promise<void>;

  constructor(
    private readonly path: string,
    baudRate: number,
    holder: string | undefined,
    private readonly events: ChannelEvents,
  ) {
    this.opening = this.open(baudRate, holder).catch((error: unknown) =>
      events.failed(error instanceof LinkFault ? error : explainOpenError(path, error)),
    );
  }

  write(bytes: Buffer): void {
    this.io?.write(bytes);
  }

  async close(): Promise<void> {
    // Closing during a pending open fails, and the port then opens and keeps its lock.
    await this.opening;
    clearInterval(this.liveness);
    const { port } = this;
    if (port?.isOpen) await new Promise((resolve) => port.close(resolve));
    if (this.held) holders.delete(this.held);
  }

  private async open(baudRate: number, holder: string | undefined): Promise<void> {
    const Port = await loadSerialPort();
    if (holder !== undefined) this.hold(holder);
    if (await isLocked(this.path)) throw busy(this.path);
    const port = new Port({ path: this.path, baudRate, autoOpen: false });
    this.port = port;
    const lost = (): void =>
      this.events.failed(
        new LinkFault("broken", `${this.path} was unplugged`, "It is reopened as soon as it is back."),
      );
    // The error listener stays after closing: without one, a late error ends the process.
    port.on("error", lost).on("close", lost);
    await new Promise<void>((resolve, reject) => port.open((error) => (error ? reject(error) : resolve())));
    this.io = attach(port, (chunk) => this.events.data(chunk), lost);
    this.liveness = setInterval(() => this.io?.check(), LIVENESS_MS);
    this.events.opened();
  }

  private hold(holder: string): void {
    const real = realPortPath(this.path);
    const other = holders.get(real);
    if (other !== undefined) {
      throw new LinkFault(
        "shared",
        `${this.path} is already used by another config node, ${other}`,
        "Two config nodes cannot share one port: use one, and give each node its unit's address.",
      );
    }
    holders.set(real, holder);
    this.held = real;
  }
}

/** `holder` names the config node, for the error that a second one on the same port gets. */
export function serialTransport(path: string, baudRate: number, holder?: string): Transport {
  return { diesSilently: false, open: (events) => new SerialChannel(path, baudRate, holder, events) };
}
