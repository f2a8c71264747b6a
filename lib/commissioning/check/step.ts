// One check on a borrowed unit: what the check may do, and when it has to stop.
import { darknessOf } from "../../commands/blackout";
import { lookIn, previewKeyOf } from "../../commands/look";
import { type Attempt, type Question, Skip, type UnitUnderCheck } from "../../devices/checks/unit-check";
import type { Model, WireSettings } from "../../devices/device";
import type { Outcome, Request } from "../../link/request";
import type { Loan } from "../../processor/loan";
import type { Processor } from "../../processor/processor";
import { only, type Values } from "../../values/value";
import { linkOf } from "../recording";
import { linkProblem } from "../test-connection";
import { attempt } from "./attempt";
import { BorrowedLook } from "./borrowed-look";
import type { CheckingDriver } from "./checking-driver";
import type { Questions } from "./questions";

/** How long a flow's message waits before the check makes way for it. */
const MESSAGE_WAIT_MS = 2000;
const MOST_TRIES = 3;

/** Ends the whole run. */
export class Stop extends Error {}
/** The check starts again after the messages that are waiting. */
export class MakeWay extends Error {}

/** What the checks of one run share. */
export interface RunContext {
  processor: Processor;
  address: number;
  driver: CheckingDriver;
  questions: Questions;
  attempts: Attempt[];
  /** What the person has said of the look. */
  told: Values;
  /** Why the run has to end, if so. */
  reasonToStop(): string | undefined;
  pictureChanges(): void;
}

export const TAKEN_BACK = "A blackout, an override or a broadcast has taken the wall.";

export function reasonNotToChange(model: Model, state: Values): string | undefined {
  if (darknessOf(model, state) === true) return "The wall is black. Light it first.";
  const isFrozen = model.commands.some(({ name, holdsFrame }) => holdsFrame && state[name] === true);
  return isFrozen ? "The wall is frozen, and its frame could not be put back. Release it first." : undefined;
}

export class Step implements UnitUnderCheck {
  readonly look: BorrowedLook;
  private wantedSince = Infinity;

  constructor(
    private readonly run: RunContext,
    private readonly loan: Loan,
    limit: number,
    private readonly makesWay: boolean,
  ) {
    this.look = new BorrowedLook(this.model, loan, limit);
    this.look.remember({ ...run.told, ...loan.look });
    run.driver.assume(this.before);
    loan.onRecall = () => run.driver.interrupt();
  }

  get model(): Model {
    return this.run.driver.settings.model;
  }

  get address(): number {
    return this.run.address;
  }

  get link(): UnitUnderCheck["link"] {
    return linkOf(this.run.driver.settings);
  }

  get settings(): WireSettings {
    const { replies, extras } = this.run.driver.settings;
    return { replies, extras };
  }

  get before(): Values {
    return this.look.before;
  }

  get traits(): Values {
    return this.run.driver.traits;
  }

  get attempts(): Attempt[] {
    return this.run.attempts.filter(({ isMisspoken }) => !isMisspoken);
  }

  /** What the unit itself tells counts for more than what the flows know. */
  async readLook(): Promise<void> {
    const { model } = this;
    const { driver } = this.run;
    if (this.settings.replies !== "none") await driver.send("capture", {});
    this.checkpoint();
    this.look.remember({ ...lookIn(model, driver.values), ...only(driver.values, [previewKeyOf(model) ?? ""]) });
    const reason = reasonNotToChange(model, this.before);
    if (reason) throw new Stop(reason);
  }

  useSettings(change: Partial<WireSettings>): void {
    this.run.driver.useSettings(change);
  }

  async exchange(request: Request, timeout = this.run.driver.settings.probeTimeout): Promise<Outcome> {
    const { processor } = this.run;
    for (let tries = 1; ; tries++) {
      // Once something has been changed, a read may be what tells how to put it back.
      if (!this.look.hasChanged || this.loan.isRecalled) this.checkpoint();
      const outcome = await processor.probe(request, timeout);
      if (outcome && outcome.miss !== "broken") return outcome;
      // After a silence, the socket may have been swapped for a new one.
      if (tries >= MOST_TRIES || (await linkProblem(processor)))
        throw new Stop(this.run.reasonToStop() ?? "The link broke.");
    }
  }

  read(keys: readonly string[]): Promise<Values> {
    return this.run.driver.read(keys);
  }

  remember(values: Values): void {
    this.look.remember(values);
  }

  rememberAnswer(values: Values): void {
    this.look.remember(values);
    Object.assign(this.run.told, values);
  }

  async send(given: Values, expected?: Values): Promise<Attempt> {
    const { run, look, loan } = this;
    this.checkpoint();
    const takeBack = look.aboutToSend(given);
    const values = look.dimmed(given);
    run.pictureChanges();
    const result = await attempt({ ...run, isOver: () => loan.isRecalled }, values, expected ?? values);
    if (loan.isRecalled || !run.processor.isRunning) this.checkpoint();
    if (result.isRefused) takeBack();
    run.attempts.push(result);
    return result;
  }

  async ask(question: Question): Promise<boolean> {
    const answer = await this.run.questions.ask(question, () => this.checkpoint());
    if (answer === "skip") throw new Skip("The question was skipped.");
    return answer === "yes";
  }

  checkpoint(): void {
    const { loan } = this;
    const reason = loan.isRecalled ? TAKEN_BACK : this.run.reasonToStop();
    if (reason) throw new Stop(reason);
    if (loan.hasMessagesWaiting) this.wantedSince = Math.min(this.wantedSince, performance.now());
    if (this.makesWay && performance.now() - this.wantedSince >= MESSAGE_WAIT_MS) throw new MakeWay();
  }
}
