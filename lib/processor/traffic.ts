import type { Question } from "../devices/device";
import type { Outcome } from "../link/request";
import type { Frame } from "../protocol/frame";
import { hex } from "../protocol/hex";

const MOST_EVENTS = 100;
const MOST_POLLS = 40;
/** Type, address and command. The checksum is hidden too, since it gives away part of the password. */
const BYTES_BEFORE_A_SECRET = 3;
const MISSES = {
  silence: "no reply",
  doubt: "reply may be an earlier request's",
  broken: "link broke",
  yielded: "not waited for",
};

interface Entry {
  serial: number;
  time: number;
  question?: Question;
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

export const shown = (bytes: Buffer, secret: boolean | undefined, open = BYTES_BEFORE_A_SECRET): string =>
  secret
    ? [hex(bytes.subarray(0, open)), ...Array.from(bytes.subarray(open), () => "**")].join(" ").trim()
    : hex(bytes);

function meaningOf(question: Question, { reply, miss }: Outcome): string {
  if (!reply) return miss ? MISSES[miss] : "broadcast";
  if (question.isRefusal(reply)) return "refused";
  const values = Object.entries(question.decode?.(reply) ?? {}).filter(([, value]) => value !== undefined);
  const text = values.map(([key, value]) => `${key} ${JSON.stringify(value).replaceAll('"', "")}`).join(", ");
  return text || (question.kind === "write" ? "acknowledged" : "answered");
}

function rowOf({ serial, time, question, outcome, stray, late, mayHoldSecret }: Entry): TrafficRow {
  const common = { serial, time: new Date(time).toISOString() };
  if (!question || !outcome) {
    return {
      ...common,
      reply: late ? "late reply" : "unexpected frame",
      received: stray && shown(stray.wire, mayHoldSecret, 0),
      failed: true,
    };
  }
  const { reply, heard, miss } = outcome;
  return {
    ...common,
    address: question.lane,
    request: question.label,
    sent: shown(question.bytes, question.secret),
    reply: meaningOf(question, outcome),
    received: reply ? shown(reply.wire, question.secret) : shown(heard, mayHoldSecret, 0) || undefined,
    ms: reply && Math.round(outcome.ms * 10) / 10,
    failed: reply ? question.isRefusal(reply) : miss !== undefined,
  };
}

/** The recent exchanges. Nothing is decoded or formatted until someone looks. */
export class Traffic {
  private readonly events: Entry[] = [];
  /** Only the latest of each kind, or polls would push the commands out within a minute. */
  private readonly polls = new Map<string, Entry>();
  private serial = 0;
  private secretWasSent = false;

  exchanged(question: Question, outcome: Outcome, isPoll: boolean): void {
    const entry = { serial: ++this.serial, time: Date.now(), question, outcome, mayHoldSecret: this.secretWasSent };
    if (!isPoll) return this.keep(entry);
    const key = `${question.lane} ${question.label} ${outcome.miss}`;
    this.polls.delete(key);
    this.polls.set(key, entry);
    if (this.polls.size > MOST_POLLS) this.polls.delete(this.polls.keys().next().value ?? key);
  }

  sending(question: Question): void {
    this.secretWasSent ||= question.secret === true;
  }

  strayed(stray: Frame, late: boolean): void {
    this.keep({ serial: ++this.serial, time: Date.now(), stray, late, mayHoldSecret: this.secretWasSent });
  }

  /** Oldest first. */
  rows(): TrafficRow[] {
    const polls = [...this.polls.values()].map((entry) => ({ ...rowOf(entry), isPoll: true }));
    return [...this.events.map(rowOf), ...polls].sort((a, b) => a.serial - b.serial);
  }

  private keep(entry: Entry): void {
    if (this.events.push(entry) > MOST_EVENTS) this.events.shift();
  }
}
