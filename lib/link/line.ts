import type { Decoder, Frame } from "../protocol/frame";
import type { Miss, Outcome, Request } from "./request";
import { interchangeable, Unanswered } from "./unanswered";

const MOST_BYTES_HEARD = 64;
/** How long a request that may yield is given to be answered first. */
const GRACE_MS = 400;
const NOTHING = Buffer.alloc(0);

interface Exchange {
  request: Request;
  sentAt: number;
  heard: Buffer;
  sawEcho: boolean;
  sawAmbiguous: boolean;
  timer: NodeJS.Timeout;
  yieldTimer?: NodeJS.Timeout;
  mayYield: boolean;
  resolve(outcome: Outcome): void;
}

export interface LineEvents {
  write(bytes: Buffer): void;
  /** A frame that does not answer the present request. `answers` is the earlier request that it belongs to, if any. */
  stray(frame: Frame, answers: Request | undefined): void;
}

/** Sends one request at a time and finds its reply, never taking a late one for it. */
export class Line {
  /** When the last exchange ended. */
  idleSince = -Infinity;

  private current: Exchange | undefined;
  private readonly unanswered = new Unanswered();
  /** Some RS-485 adapters return what we send, which looks just like an acknowledgement. */
  private echoes = false;

  constructor(
    private readonly decoder: Decoder,
    private readonly events: LineEvents,
  ) {}

  get isInUse(): boolean {
    return this.current !== undefined;
  }

  /** For a request that expects no answer, `timeout` is the time that the line is left to the units. */
  exchange(request: Request, timeout: number, mayYield = false): Promise<Outcome> {
    // The bytes go first, so that the book-keeping runs while they are on the wire.
    const sentAt = performance.now();
    this.events.write(request.bytes);
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.timedOut(), timeout);
      this.current = { request, sentAt, heard: NOTHING, sawEcho: false, sawAmbiguous: false, timer, mayYield, resolve };
    });
  }

  /** Whether late replies may still be ahead of the answer to this barrier. */
  isBehind(barrier: Request): boolean {
    return this.unanswered.hasOtherThan(barrier);
  }

  /** Urgent work is waiting: stop waiting for an answer that is not likely to come. */
  preempt(): void {
    const { current } = this;
    if (!current?.mayYield) return;
    current.yieldTimer ??= setTimeout(
      () => this.miss("yielded"),
      Math.max(0, current.sentAt + GRACE_MS - performance.now()),
    );
  }

  receive(chunk: Buffer): void {
    for (const frame of this.decoder.push(chunk)) this.match(frame);
    const { current } = this;
    if (current && current.heard.length < MOST_BYTES_HEARD) {
      current.heard = Buffer.concat(
        [current.heard, chunk],
        Math.min(MOST_BYTES_HEARD, current.heard.length + chunk.length),
      );
    }
  }

  broke(): void {
    this.echoes = false;
    this.decoder.reset();
    this.miss("broken");
  }

  private match(frame: Frame): void {
    const { current } = this;
    const fits = current?.request.accepts?.(frame) ?? false;
    if (current && !current.sawEcho && (this.echoes || !fits) && frame.wire.equals(current.request.bytes)) {
      current.sawEcho = true;
      return;
    }
    const earlier = this.unanswered.claim(frame);
    if (!current || !fits) return this.events.stray(frame, earlier);

    const { request } = current;
    if (!earlier) {
      this.unanswered.clear(request.address);
    } else if (
      interchangeable(earlier, request) &&
      (request.kind === "barrier" || !this.unanswered.hasOtherThan(request))
    ) {
      // This one's own reply may still follow.
      this.unanswered.add(request);
    } else {
      current.sawAmbiguous = true;
      return this.events.stray(frame, earlier);
    }
    this.echoes = current.sawEcho;
    this.finish(frame);
  }

  private timedOut(): void {
    const { current } = this;
    if (!current?.request.accepts) return this.finish();
    this.decoder.reset();
    if (!current.sawAmbiguous) return this.miss("silence");
    // The unit has spoken and then stayed quiet, so it has nothing more to say.
    this.unanswered.clear(current.request.address);
    this.finish(undefined, "ambiguous");
  }

  private miss(miss: Miss): void {
    if (this.current?.request.accepts) this.unanswered.add(this.current.request);
    this.finish(undefined, miss);
  }

  private finish(reply?: Frame, miss?: Miss): void {
    const { current } = this;
    if (!current) return;
    this.current = undefined;
    clearTimeout(current.timer);
    clearTimeout(current.yieldTimer);
    this.idleSince = performance.now();
    current.resolve({ reply, miss, heard: current.heard, ms: this.idleSince - current.sentAt });
  }
}
