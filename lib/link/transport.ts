export type FaultKind = "missing" | "permission" | "busy" | "shared" | "refused" | "unreachable" | "dropped" | "broken";

/** Why a link is down: `summary` fits under a node, `message` adds the remedy. */
export class LinkFault extends Error {
  constructor(
    readonly kind: FaultKind,
    readonly summary: string,
    remedy: string,
  ) {
    super(`${summary}${summary.endsWith("?") ? "" : "."} ${remedy}`);
  }
}

export interface ChannelEvents {
  opened(): void;
  data(chunk: Buffer): void;
  /** The channel could not be opened, or has ended. May come more than once. */
  failed(fault: LinkFault): void;
}

/** One attempt at a connection. It is never reopened, and reports nothing before `open` has returned. */
export interface Channel {
  /** Reports nothing before it has returned. */
  write(bytes: Buffer): void;
  /** Releases everything, also in mid-open. Never rejects. */
  close(): Promise<void>;
}

export interface Transport {
  open(events: ChannelEvents): Channel;
  /** Whether a channel can be dead without saying so, and is worth replacing when nothing answers. */
  diesSilently: boolean;
  /** Connecting throws another client off, so when that keeps happening to us, we stay away for a while. */
  givesWay?: boolean;
}
