import type { Decoder, Frame } from "../protocol/frame";
import { Echoes } from "./echoes";
import { OtherClients } from "./other-clients";
import { type Miss, MOST_BYTES_HEARD, type Outcome, type Request } from "./request";
import { interchangeable, Unanswered } from "./unanswered";

/** The least wait for a second frame after one that may be an echo, and then for the echo of the test frame. */
const ECHO_WAIT_MS = 80;
const NOTHING = Buffer.alloc(0);

/** How long an exchange is given to be answered once a command, or a group, waits for the line. */
export type Grace = Readonly<Partial<Record<"command" | "group", number>>>;

interface Exchange {
  request: Request;
  sentAt: number;
  timeout: number;
  heard: Buffer;
  sawEcho: boolean;
  /** A frame that is either the reply or the echo, while the line is tested. */
  undecided?: Frame;
  sawAmbiguous: boolean;
  timer: NodeJS.Timeout;
  yieldTimer?: NodeJS.Timeout;
  grace: Grace | undefined;
  yieldsAt: number;
  resolve(outcome: Outcome): void;
}

export interface LineEvents {
  write(bytes: Buffer): void;
  /** A frame that does not answer the present request. `answers` is the earlier request that it belongs to, if any. */
  stray(frame: Frame, answers: Request | undefined): void;
}

/** Sends one request at a time and finds its reply, never taking a late one or an echo for it. */
export class Line {
  /** When the last exchange ended. */
  idleSince = -Infinity;
  /** When the frames that nothing waits for will have crossed the wire. */
  sendingUntil = -Infinity;

  readonly otherClients = new OtherClients();

  private current: Exchange | undefined;
  private readonly waiters: (() => void)[] = [];
  private readonly unanswered = new Unanswered();
  private readonly echoes: Echoes;
  private readonly lateReplies = new WeakMap<Request, Frame>();
  /** The last read was answered with its own bytes, and that was no echo. */
  private readsLookLikeEchoes = false;

  constructor(
    private readonly decoder: Decoder,
    echoTest: Buffer | undefined,
    private readonly events: LineEvents,
  ) {
    this.echoes = new Echoes(echoTest);
  }

  get isInUse(): boolean {
    return this.current !== undefined;
  }

  /** When the reply that is being waited for should have come, apart from the wire's own time. */
  get replyDueAt(): number | undefined {
    return this.current && this.current.sentAt + (this.current.request.extraMs ?? 0);
  }

  /** Whether the exchange in progress is one that the unit works on for long, such as a fade. */
  get isWaitingLong(): boolean {
    return (this.current?.request.extraMs ?? 0) > 0;
  }

  /** Undefined where no exchange is in progress. */
  whenFree(): Promise<void> | undefined {
    return this.current && new Promise((resolve) => this.waiters.push(resolve));
  }

  /** Whether this unit's last request went unanswered. */
  isWaitingFor(address: number): boolean {
    return this.unanswered.has(address);
  }

  get junkBytes(): number {
    return this.decoder.dropped ?? 0;
  }

  get hasEchoes(): boolean {
    return this.echoes.arePresent === true;
  }

  /** For a request that expects no answer, `timeout` is the time that the line is left to the units. */
  exchange(request: Request, timeout: number, grace?: Grace): Promise<Outcome> {
    // The bytes go first, so that the book-keeping runs while they are on the wire.
    const sentAt = performance.now();
    this.send(request.bytes, request.kind === "write");
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.timedOut(), timeout);
      this.current = {
        request,
        sentAt,
        timeout,
        heard: NOTHING,
        sawEcho: false,
        sawAmbiguous: false,
        timer,
        grace,
        yieldsAt: Infinity,
        resolve,
      };
    });
  }

  /** Sends a frame that nothing waits for. */
  send(bytes: Buffer, isWrite = true): void {
    this.events.write(bytes);
    this.echoes.sent(bytes, isWrite);
  }

  /** Whether late replies may still be ahead of the answer to this barrier. */
  isBehind(barrier: Request): boolean {
    return this.unanswered.hasOtherThan(barrier);
  }

  /** The reply that came after its exchange had ended, if any. It is given once. */
  takeLateReply(request: Request): Frame | undefined {
    const frame = this.lateReplies.get(request);
    this.lateReplies.delete(request);
    return frame;
  }

  /** Urgent work is waiting: stop waiting for an answer that is not likely to come. */
  preempt(forWhom: keyof Grace): void {
    const { current } = this;
    const yieldsAt = (current?.sentAt ?? 0) + (current?.grace?.[forWhom] ?? Infinity);
    if (!current || yieldsAt >= current.yieldsAt) return;
    current.yieldsAt = yieldsAt;
    clearTimeout(current.yieldTimer);
    current.yieldTimer = setTimeout(() => this.miss("yielded"), Math.max(0, yieldsAt - performance.now()));
  }

  receive(chunk: Buffer): void {
    if (this.echoes.endsTest(chunk)) this.wasEcho();
    for (const frame of this.decoder.push(chunk)) this.match(frame, chunk);
    const { current } = this;
    if (current && current.heard.length < MOST_BYTES_HEARD) {
      current.heard = Buffer.concat(
        [current.heard, chunk],
        Math.min(MOST_BYTES_HEARD, current.heard.length + chunk.length),
      );
    }
  }

  /** `isSameLink` where a socket is only being reopened. */
  broke(isSameLink = false): void {
    if (isSameLink) this.echoes.clear();
    else this.echoes.reset();
    this.decoder.reset();
    this.miss("broken");
  }

  private match(frame: Frame, chunk: Buffer): void {
    const { current, echoes } = this;
    const fits = current?.request.accepts?.(frame) ?? false;
    if (echoes.couldBe(frame)) {
      if (fits && current?.request.kind === "read" && !echoes.arePresent && !this.readsLookLikeEchoes) echoes.retest();
      const answersNothing = !fits && (echoes.isRead(frame) || !this.unanswered.couldClaim(frame));
      const isOwn = current !== undefined && frame.wire.equals(current.request.bytes);
      if (echoes.arePresent || (echoes.needTest && (isOwn || !fits)) || answersNothing) {
        echoes.take(frame, answersNothing);
        if (!isOwn) return;
        if (fits && echoes.needTest) this.testForEcho(current, frame);
        else current.sawEcho = true;
        return;
      }
    }
    if (current && fits) {
      // A late reply may overtake this request's echo.
      const isAlone = current.heard.length + chunk.length <= frame.wire.length && !this.unanswered.couldClaim(frame);
      echoes.replied(current.sawEcho, isAlone && !current.undecided);
    }
    this.assign(frame, fits);
  }

  private assign(frame: Frame, fits: boolean): void {
    const { current } = this;
    const earlier = this.unanswered.claim(frame);
    if (earlier && earlier !== current?.request) this.lateReplies.set(earlier, frame);
    if (!earlier && !fits) this.otherClients.strayed(frame);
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
    if (request.kind === "read") this.readsLookLikeEchoes = frame.wire.equals(request.bytes);
    this.otherClients.replied(request, frame);
    this.finish(frame);
  }

  /** The test frame waits, so that on a half-duplex line it does not run into the unit's reply. */
  private testForEcho(exchange: Exchange, frame: Frame): void {
    const wait = Math.max(ECHO_WAIT_MS, 2 * (performance.now() - exchange.sentAt));
    exchange.undecided = frame;
    this.setTimer(exchange, wait, () => {
      this.echoes.startTest();
      if (this.echoes.testFrame) this.events.write(this.echoes.testFrame);
      this.setTimer(exchange, wait, () => {
        this.echoes.arePresent = false;
        this.awaitReply(exchange);
        this.assign(frame, true);
      });
    });
  }

  private wasEcho(): void {
    if (!this.current?.undecided) return;
    this.current.sawEcho = true;
    this.awaitReply(this.current);
  }

  private awaitReply(exchange: Exchange): void {
    exchange.undecided = undefined;
    this.setTimer(exchange, exchange.sentAt + exchange.timeout - performance.now(), () => this.timedOut());
  }

  private setTimer(exchange: Exchange, ms: number, action: () => void): void {
    clearTimeout(exchange.timer);
    exchange.timer = setTimeout(action, Math.max(0, ms));
  }

  private timedOut(): void {
    const { current } = this;
    if (!current?.request.accepts) return this.finish();
    if (!current.request.mayBeSilent) this.decoder.reset();
    // What we took for the echo may have been the reply, on a line that has been recabled.
    if (current.sawEcho && !current.request.mayBeSilent) this.echoes.retest();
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
    while (this.waiters.length > 0) this.waiters.shift()?.();
  }
}
