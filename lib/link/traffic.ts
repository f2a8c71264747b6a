import type { Frame } from "../protocol/frame";
import { hex } from "../protocol/hex";
import type { Outcome, Request } from "./request";

const MOST_EVENTS = 100;
const MOST_POLLS = 40;
const MISSES = {
  silence: "no reply",
  ambiguous: "reply may be an earlier request's",
  broken: "link broke",
  yielded: "not waited for",
};

interface Entry {
  serial: number;
  time: number;
  request?: Request;
  outcome?: Outcome;
  stray?: Frame;
  late?: boolean;
  /** Bytes that are no matched reply might be an echo of the password. */
  mayHoldSecret: boolean;
}

export interface TrafficRow {
  serial: number;
  time: string;
  address?: number;
  request?: string;
  sent?: string;
  reply: string;
  received?: string;
  ms?: number;
  failed: boolean;
  isPoll?: boolean;
}

/** A stray frame has no exchange. */
export type TrafficListener = (row: TrafficRow, exchange?: { request: Request; outcome: Outcome }) => void;

export const shown = (bytes: Buffer, secret: boolean | undefined, open = 0): string =>
  secret
    ? [hex(bytes.subarray(0, open)), ...Array.from(bytes.subarray(open), () => "**")].join(" ").trim()
    : hex(bytes);

function meaningOf(request: Request, { reply, miss }: Outcome): string {
  if (!reply) return miss ? MISSES[miss] : "none asked for";
  if (request.isRefusal(reply)) return "refused";
  const values = Object.entries(request.decode?.(reply) ?? {}).filter(([, value]) => value !== undefined);
  const text = values.map(([key, value]) => `${key} ${JSON.stringify(value).replaceAll('"', "")}`).join(", ");
  return text || (request.kind === "write" ? "acknowledged" : "answered");
}

function rowOf({ serial, time, request, outcome, stray, late, mayHoldSecret }: Entry): TrafficRow {
  const common = { serial, time: new Date(time).toISOString() };
  if (!request || !outcome) {
    return {
      ...common,
      reply: late ? "late reply" : "unexpected frame",
      received: stray && shown(stray.wire, mayHoldSecret),
      failed: true,
    };
  }
  const { reply, heard, miss } = outcome;
  return {
    ...common,
    address: request.address,
    request: request.label,
    sent: shown(request.bytes, request.secret, request.headerLength),
    reply: meaningOf(request, outcome),
    received: reply
      ? shown(reply.wire, request.secret, request.headerLength)
      : shown(heard, mayHoldSecret) || undefined,
    ms: reply && Math.round(outcome.ms * 10) / 10,
    failed: reply ? request.isRefusal(reply) : miss !== undefined,
  };
}

/** The recent exchanges. Nothing is decoded or formatted until someone looks. */
export class Traffic {
  private readonly events: Entry[] = [];
  /** Only the latest of each kind, or polls would push the commands out within a minute. */
  private readonly polls = new Map<number, Map<string, Entry>>();
  private readonly listeners = new Set<TrafficListener>();
  private serial = 0;
  private secretWasSent = false;

  exchanged(request: Request, outcome: Outcome, isPoll: boolean): void {
    const entry = { serial: ++this.serial, time: Date.now(), request, outcome, mayHoldSecret: this.secretWasSent };
    for (const listener of this.listeners) listener(rowOf(entry), { request, outcome });
    if (!isPoll) return this.keep(entry);
    const byLabel = this.polls.get(request.address) ?? new Map<string, Entry>();
    if (byLabel.size === 0) this.polls.set(request.address, byLabel);
    byLabel.set(outcome.miss ? `${request.label} ${outcome.miss}` : request.label, entry);
  }

  sending(request: Request): void {
    this.secretWasSent ||= request.secret === true;
  }

  strayed(stray: Frame, late: boolean): void {
    const entry = { serial: ++this.serial, time: Date.now(), stray, late, mayHoldSecret: this.secretWasSent };
    for (const listener of this.listeners) listener(rowOf(entry));
    this.keep(entry);
  }

  follow(listener: TrafficListener): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  /** Oldest first. */
  rows(): TrafficRow[] {
    const all = [...this.polls.values()].flatMap((byLabel) => [...byLabel.values()]);
    const latest = all.sort((a, b) => a.serial - b.serial).slice(-MOST_POLLS);
    const polls = latest.map((entry) => ({ ...rowOf(entry), isPoll: true }));
    return [...this.events.map(rowOf), ...polls].sort((a, b) => a.serial - b.serial);
  }

  private keep(entry: Entry): void {
    if (this.events.push(entry) > MOST_EVENTS) this.events.shift();
  }
}
