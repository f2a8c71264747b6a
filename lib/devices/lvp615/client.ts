import { refused } from "../../errors";
import type { Request } from "../../link/request";
import type { Frame } from "../../protocol/frame";
import type { Value, Values } from "../../values/value";
import { STATUS_LAG_MS } from "../device";
import type { Session, Write, Written } from "../session";
import { readForSure } from "../thirteen/reading";
import { isEchoOf, isRefusal, parametersOf, READ_COMMAND, type ThirteenWire } from "../thirteen/wire";
import { PAGE } from "./codes";
import { InputCodes, mainCodeOf, subCodeOf } from "./input-codes";
import { decodePage, derived } from "./pages";
import { TakeMode } from "./take-mode";
import { TextKeyOrder } from "./text-key";

const SIGNATURE = "view rgb";
const LAG_PAUSE_MS = 100;

const isProbeAnswer = ({ body }: Frame): boolean =>
  body[4] === SIGNATURE.charCodeAt(0) && body.toString("latin1", 4) === SIGNATURE;

export const probeOf = (wire: ThirteenWire): Request => ({
  label: "link probe",
  bytes: wire.encode([READ_COMMAND, PAGE.probe]),
  address: wire.address,
  kind: "barrier",
  resend: true,
  accepts: (frame) => frame.body[1] === wire.address && isProbeAnswer(frame),
  isRefusal,
});

export function learn(session: Session, values: Values): void {
  session.learn(values);
  session.learn(derived(session.state));
}

/** Single exchanges with one LVP615, kept in step and away from a busy unit. */
export class Client {
  readonly inputCodes: InputCodes;
  readonly takeMode: TakeMode;
  readonly textKeyOrder = new TextKeyOrder();
  readonly probe: Request;
  /** The status page as it last read. */
  status: Buffer | undefined;
  /** The probe has been answered on this connection, so the far end is a unit and no echo. */
  private proven = false;

  /** Most polls find a page as it was, and then it need not be decoded. */
  private readonly lastPages = new Map<number, { bytes: Buffer; version: number }>();
  /** The status as the message that wrote last had read it before. */
  private statusBeforeWrite: Buffer | undefined;

  constructor(
    readonly wire: ThirteenWire,
    learnt: Values,
  ) {
    this.inputCodes = new InputCodes(learnt);
    this.takeMode = new TakeMode(this.inputCodes, learnt);
    this.probe = probeOf(wire);
  }

  reset(): void {
    this.proven = false;
    this.takeMode.provenMode = undefined;
  }

  /** The reply's parameters, or undefined for a refusal. */
  async read(session: Session, parameters: readonly number[], how: Partial<Request> = {}): Promise<Buffer | undefined> {
    const [page = 0] = parameters;
    // An idle unit on V1 with no signal answers the status page with the very bytes of the request.
    const mayLookLikeEcho = page === PAGE.status;
    const request = this.wire.read(
      parameters,
      (frame, sent) => isProbeAnswer(frame) || (!mayLookLikeEcho && isEchoOf(sent, frame)),
    );
    request.decode = (frame) => this.decode(page, parametersOf(frame));
    if (this.isOutOfStep(session)) await this.getInStep(session);
    const reply = await session.ask(Object.assign(request, how));
    if (isRefusal(reply)) return undefined;
    if (isEchoOf(request.bytes, reply)) {
      this.proven = false;
      await this.getInStep(session);
    }
    return parametersOf(reply);
  }

  /** Reads a page into the state. */
  async refresh(session: Session, page: number, how?: Partial<Request>): Promise<Buffer | undefined> {
    const last = this.lastPages.get(page);
    const isAsBefore = (reply: Buffer): boolean =>
      last?.version === session.readings.version && last.bytes.equals(reply);
    const bytes = await readForSure(session, {
      read: () => this.read(session, [page], how),
      isAsBefore,
      decode: (reply) => this.decode(page, reply, session.state),
      mayBeMissing: how?.optional && !session.purpose.isPoll,
      barrier: () => session.ask(this.probe),
    });
    if (!bytes || isAsBefore(bytes)) return bytes;
    this.absorb(session, page, bytes);
    this.lastPages.set(page, { bytes, version: session.readings.version });
    return bytes;
  }

  decode(page: number, bytes: Buffer, state: Values = {}): Values {
    return {
      ...this.textKeyOrder.correct(decodePage(page, bytes, state, this.inputCodes)),
      ...(page === PAGE.status && this.takeMode.interpret(bytes, state)),
    };
  }

  absorb(session: Session, page: number, bytes: Buffer): void {
    if (page === PAGE.status) {
      this.status = bytes;
      this.inputCodes.observe(bytes);
    }
    learn(session, this.decode(page, bytes, session.state));
    if (page === PAGE.status && session.state.mode !== this.takeMode.provenMode) this.takeMode.provenMode = undefined;
  }

  /** Makes the check that a channel shows an input. A code that changes to one of the input's two settles the table. */
  checkOfInput(session: Session, key: string, input: string): () => Promise<boolean | undefined> {
    const codeOf = key === "input" ? mainCodeOf : subCodeOf;
    const before = session.hasRead(key) ? this.status : undefined;
    return async () => {
      const isShown = await session.shows({ [key]: input });
      const { status, inputCodes } = this;
      if (isShown !== false || inputCodes.isProven || !status || !inputCodes.couldBe(codeOf(status), input))
        return isShown;
      if (!before || codeOf(before) === codeOf(status)) return undefined;
      inputCodes.identify(codeOf(status), input);
      this.absorb(session, PAGE.status, status);
      return session.state[key] === input;
    };
  }

  /**
   * Learns the table of input codes, if need be, from a switch that the unit has just confirmed. The status may trail
   * the switch, so a code counts only once it has changed, or has had the time to.
   */
  async identify(session: Session, key: string, input: Value | undefined): Promise<void> {
    const { inputCodes, statusBeforeWrite: before } = this;
    if (inputCodes.isProven || typeof input !== "string" || session.report.isUnconfirmed || !inputCodes.isToldBy(input))
      return;
    const codeOf = key === "input" ? mainCodeOf : subCodeOf;
    for (const end = performance.now() + STATUS_LAG_MS; ; await session.line.pause(LAG_PAUSE_MS)) {
      await this.settle(session);
      if (!session.hasRead(key) || !this.status) return;
      const code = codeOf(this.status);
      const isOver = performance.now() >= end;
      const hasFollowed =
        inputCodes.nameOf(code) === input || (inputCodes.couldBe(code, input) && before && codeOf(before) !== code);
      if (!hasFollowed && !isOver) continue;
      // The unit may also have ignored the switch, so a code that has stayed does not overrule a table that is known.
      if (hasFollowed || !inputCodes.table) inputCodes.identify(code, input);
      return this.absorb(session, PAGE.status, this.status);
    }
  }

  /** Reads the status until the unit is idle, and says whether it was busy. */
  async settle(session: Session): Promise<boolean> {
    for (let wasBusy = false; ; wasBusy = true) {
      await session.readAgain(["busy"]);
      if (session.state.busy !== true) return wasBusy;
      await session.line.waitForUnit();
    }
  }

  /** After a refusal, the state holds the unit's present mode. */
  async tryWrite(
    session: Session,
    label: string,
    content: readonly number[],
    how: Partial<Write> = {},
  ): Promise<Written["effect"]> {
    if (session.state.busy === true) await this.settle(session);
    if (this.isOutOfStep(session)) await this.getInStep(session);
    const { mode } = session.state;
    this.statusBeforeWrite = session.hasRead("mode") ? this.status : undefined;
    const checks: Partial<Write> = {
      isInForce: async () => {
        const isInForce = await how.isInForce?.();
        return isInForce === false && (await this.settle(session)) ? how.isInForce?.() : isInForce;
      },
      // Another mode than we believed explains a refusal. An idle status does not: the unit may just have finished.
      wasBusy: async () => (await this.settle(session)) || (session.state.mode === mode ? undefined : false),
    };
    return (await session.write(Object.assign(this.wire.write(label, content), how, checks))).effect;
  }

  async write(
    session: Session,
    label: string,
    content: readonly number[],
    hint?: string,
    how?: Partial<Write>,
  ): Promise<void> {
    if ((await this.tryWrite(session, label, content, how)) === "refused") throw refusal(label, hint);
  }

  private isOutOfStep(session: Session): boolean {
    return !session.isOneWay && (!this.proven || session.line.isBehind(this.probe));
  }

  /** After a timeout a late reply could pass for the next one; the probe's answer marks the end of those. */
  private async getInStep(session: Session): Promise<void> {
    while (this.isOutOfStep(session)) {
      await session.ask(this.probe);
      this.proven = true;
    }
  }
}

export const refusal = (label: string, hint = "Close any menu on its front panel and try again."): Error =>
  refused(`The unit refused ${label}. ${hint}`);
