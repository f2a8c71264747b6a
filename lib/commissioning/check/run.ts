// "Check this unit": goes through a model's checks, and borrows the unit from its flows for one at a time.
import { lookKeys } from "../../commands/look";
import { checksOf } from "../../devices/checks/of-model";
import { type Finding, type Question, Skip, skipped, type UnitCheck } from "../../devices/checks/unit-check";
import { deviceOf } from "../../devices/drivers";
import { LIMIT } from "../../devices/limit";
import { MODELS } from "../../devices/models";
import { asLedError, invalid, refused } from "../../errors";
import { PendingWork } from "../../jobs/pending-work";
import { SILENCES } from "../../link/silence";
import type { Settings } from "../../processor/settings";
import type { Learnt } from "../../processor/spare-unit";
import type { Unit } from "../../processor/unit";
import { same, type Values } from "../../values/value";
import { Recording, type RecordingFile } from "../recording";
import { type Diagnosis, linkProblem, type OpenTrial, testConnection, type Trial } from "../test-connection";
import { pause } from "./attempt";
import { CheckingDriver } from "./checking-driver";
import { Questions } from "./questions";
import { MakeWay, reasonNotToChange, type RunContext, Step, Stop } from "./step";

/** Long enough to time an answer that the form's own timeout would miss. */
const ANSWER_WAIT_MS = 3000;
const EXPIRY_MS = 15_000;
const LONGEST_WAIT_FOR_FLOWS_MS = 15_000;
/** After this many new starts a check keeps the unit to its end, or a busy flow would never let it finish. */
const TIMES_MAKING_WAY = 2;

export interface CheckRow extends Finding {
  id: string;
  assumes: string;
}

export interface CheckProgress {
  total: number;
  /** Those that have ended. */
  rows: CheckRow[];
  /** The assumption that is being checked. */
  checking?: string;
  question?: Question & { number: number };
  done: boolean;
  /** Why nothing could be checked. */
  problem?: Diagnosis;
  /** Why it has ended early. */
  stopped?: string;
  /** The unit would not take its look back. A deployed processor goes on trying. */
  isLookOwed?: boolean;
  /** The properties that should change. */
  offers: Values;
}

function reasonNotToStart(unit: Unit): string | undefined {
  const [override] = unit.overrides;
  if (override) return `The override “${override.name}” has the wall. Check the unit when that has ended.`;
  return unit.isBlackWanted ? "The wall is blacked out. Lift that first." : reasonNotToChange(unit.model, unit.values);
}

/** With the sockets' own names, and expecting answers whatever the form says. */
function settingsForCheck(settings: Settings): Settings {
  const model = MODELS.find(({ name }) => name === settings.model.name) ?? settings.model;
  return { ...settings, model, timeout: Math.max(settings.timeout, ANSWER_WAIT_MS), expiry: EXPIRY_MS };
}

export class CheckRun {
  readonly questions = new Questions();
  readonly ended: Promise<void>;
  /** The form's settings. */
  readonly settings: Settings;
  readonly address: number;
  learnt: Learnt | undefined;
  file: RecordingFile | undefined;

  private readonly checks: readonly UnitCheck[];
  private readonly recording = new Recording();
  private readonly state: CheckProgress;
  private connection: Diagnosis | undefined;
  private traits: Values | undefined;

  /** Throws where the wall must not be touched now. */
  constructor(
    private readonly open: OpenTrial,
    private readonly isCancelled: () => boolean,
  ) {
    const trial = open({});
    const { processor, settings, address } = trial;
    [this.settings, this.address] = [settings, address];
    try {
      if (address === settings.model.broadcastAddress)
        throw invalid("Address 0 reaches all units, and none answers. Check one unit's address.");
      if (processor.settings.model.name !== settings.model.name)
        throw refused(`The ${processor.settings.model.name} is deployed on this link. Deploy, then check the unit.`);
      const reason = reasonNotToStart(processor.unit(address));
      if (reason) throw refused(reason);
    } catch (error) {
      void trial.release();
      throw error;
    }
    this.checks = checksOf(settings.model);
    this.state = { total: this.checks.length, rows: [], done: false, offers: {} };
    this.ended = this.run(trial);
  }

  get progress(): CheckProgress {
    return { ...this.state, question: this.questions.open };
  }

  private async run(first: Trial): Promise<void> {
    const { state } = this;
    await first.release();
    try {
      const trial = await this.connect();
      if (trial) await this.checkAll(trial).finally(() => trial.release());
    } catch (error) {
      state.stopped = error instanceof Stop ? error.message : asLedError(error).message;
    }
    for (const { id, assumes } of this.checks.slice(state.rows.length))
      state.rows.push({ id, assumes, ...skipped("The check ended before this.") });
    state.offers = this.offers();
    this.file = this.recording.file({
      connection: this.connection?.result,
      findings: state.rows,
      answers: this.questions.answers,
      learnt: this.traits,
    });
    [state.checking, state.done] = [undefined, true];
  }

  /** Undefined where the unit cannot be spoken to. */
  private async connect(): Promise<Trial | undefined> {
    const open: OpenTrial = (changes) => this.open({ replies: "expected", ...changes });
    const diagnosis = (this.connection = await testConnection(open, this.recording));
    const mayIgnoreReads = diagnosis.result in SILENCES && deviceOf(this.settings.model).readsAssumed;
    if (diagnosis.result !== "ok" && !mayIgnoreReads) return void (this.state.problem = diagnosis);
    const trial = open(diagnosis.worksWith ?? {});
    this.state.problem = await linkProblem(trial.processor);
    return this.state.problem ? void (await trial.release()) : trial;
  }

  private async checkAll({ processor, settings, address }: Trial): Promise<void> {
    const unit = processor.unit(address);
    const driver = new CheckingDriver(processor, address, settingsForCheck(settings), this.recording);
    const stopRecording = this.recording.follow(processor, settings, address);
    let isInHistory = false;
    const context: RunContext = {
      processor,
      address,
      driver,
      questions: this.questions,
      attempts: [],
      told: {},
      reasonToStop: () => {
        if (this.isCancelled()) return "It was cancelled.";
        return processor.isRunning ? undefined : "The flows were deployed or stopped.";
      },
      pictureChanges: () => {
        if (!isInHistory) unit.noteCheck();
        isInHistory = true;
      },
    };
    try {
      for (const check of this.checks) {
        const { id, assumes, how } = check;
        this.state.checking = assumes;
        const finding = check.run ? await this.checkOne(check, unit, context) : skipped(`By hand: ${how}`);
        this.state.rows.push({ id, assumes, ...finding });
      }
    } finally {
      await driver.stop();
      stopRecording();
      this.keepLearnt(unit, driver);
    }
  }

  private async checkOne(check: UnitCheck, unit: Unit, context: RunContext): Promise<Finding> {
    for (let starts = 1; ; starts++) {
      await this.waitForFlows(unit, context);
      const { [LIMIT]: limit } = unit.snapshot();
      const step = new Step(
        context,
        unit.lend(),
        typeof limit === "number" ? limit : Infinity,
        starts <= TIMES_MAKING_WAY,
      );
      try {
        if (!check.isAboutReading) await step.readLook();
        return (await check.run?.(step)) as Finding;
      } catch (error) {
        if (error instanceof Skip) return skipped(error.message);
        if (!(error instanceof MakeWay)) throw error;
      } finally {
        const isBack = await step.look.giveBack(context.driver);
        this.state.isLookOwed ||= !isBack || undefined;
      }
    }
  }

  /** Lets the flows' messages through, and has their unit note what the front panel may have changed. */
  private async waitForFlows(unit: Unit, context: RunContext): Promise<void> {
    const end = performance.now() + LONGEST_WAIT_FOR_FLOWS_MS;
    if (unit.isOnline && !unit.isOneWay)
      await unit
        .submit({ kind: "read", values: {}, keys: lookKeys(unit.model) }, new PendingWork())
        .catch(() => undefined);
    do {
      await pause(20);
      const reason = context.reasonToStop() ?? reasonNotToStart(unit);
      if (reason) throw new Stop(reason);
      if (performance.now() >= end) throw new Stop("The flows keep the unit busy, with a long fade perhaps.");
    } while (!unit.isIdle);
  }

  private keepLearnt(unit: Unit, { learnt, traits }: CheckingDriver): void {
    const { rows, total } = this.state;
    const differs = rows.filter(({ verdict }) => verdict === "differs").map(({ id }) => id);
    const lastCheck = rows.length === total ? { lastCheck: { time: new Date().toISOString(), differs } } : {};
    // The cabinets' shape is the running unit's own to keep.
    delete learnt.traits.lasting;
    this.learnt = { ...learnt, traits: { ...learnt.traits, ...lastCheck } };
    this.traits = traits;
    unit.adoptLearnt(this.learnt);
  }

  private offers(): Values {
    const { endpoint, replies, timeout, extras } = this.settings;
    const present: Values = { transport: endpoint.transport, replies, timeout, ...extras };
    const all = this.state.rows.flatMap(({ offers }) => Object.entries(offers ?? {}));
    const isNeeded = ([name, value]: [string, Values[string]]): boolean =>
      name === "timeout" ? Number(value) > timeout : !same(present[name], value);
    return Object.fromEntries([...Object.entries(this.connection?.worksWith ?? {}), ...all].filter(isNeeded));
  }
}
