// What follows when a unit answers, falls silent, or loses its link.
import type { UnitContext } from "../jobs/context";
import type { Poller } from "../jobs/poller";
import type { Restorer } from "../jobs/restore/restorer";
import type { Connection } from "../link/connection";
import type { Outcome, Request } from "../link/request";
import { silenceOf, SILENCES } from "../link/silence";
import type { Gaps } from "./gaps";
import type { LineSilence } from "./line-silence";

/** What reachability needs of the unit's line. */
export interface ReachableLine {
  connection: Connection;
  silence: LineSilence;
  hasLiveUnit(): boolean;
  /** What is stored of its units may have changed. */
  changed(): void;
}

export interface ReachabilityHost {
  context: UnitContext;
  poller: Poller;
  /** Absent for the broadcast address, like `gaps`. */
  restorer?: Restorer;
  gaps?: Gaps;
  isWatched(): boolean;
  /** It may have come online or gone offline. */
  changed(): void;
  warn(text: string): void;
}

export class Reachability {
  /** This outage has had its line in the log. */
  outageIsLogged = false;

  /** How it has fallen silent, in a few words. */
  private silence: string | undefined;

  constructor(
    private readonly line: ReachableLine,
    private readonly host: ReachabilityHost,
  ) {}

  get isOnline(): boolean {
    const { connection } = this.line;
    const { isBroadcast, health } = this.host.context.unit;
    return isBroadcast ? connection.isUp || connection.isReopening : health.status === "online";
  }

  get problem(): string | undefined {
    return this.isOnline ? undefined : (this.line.connection.fault?.summary ?? this.silence);
  }

  heard(kind: Request["kind"]): void {
    const { context, gaps, poller, restorer } = this.host;
    const wasOnline = this.isOnline;
    context.unit.health.heard(kind);
    if (gaps) this.line.silence.heard(gaps);
    context.missed?.settleUnsure(false);
    restorer?.check();
    if (wasOnline) return;
    this.silence = undefined;
    this.outageIsLogged = false;
    poller.checkNow();
  }

  unanswered(request: Request, outcome: Outcome): void {
    const { line, host } = this;
    const { gaps, poller } = host;
    const { health } = host.context.unit;
    const [wasOnline, ignoredReads] = [this.isOnline, health.ignoresReads];
    const verdict = health.missed(request);
    if (gaps && !request.optional && verdict !== "ignoresReads") {
      // A unit may obey a write in silence, so that says nothing of its line.
      if (request.kind === "write") gaps.noteGap(false);
      else line.silence.missed(gaps, wasOnline);
    }
    if (request.wasAnswered) gaps?.noteGap(false);
    if (verdict === "unsure") return poller.checkNow();
    if (verdict === "ignoresReads") {
      if (!ignoredReads) host.warn("The unit takes commands but ignores reads. Its state is what it has acknowledged.");
      return line.changed();
    }
    const { summary, remedy } = SILENCES[silenceOf(request, outcome)];
    this.silence = summary;
    if (!this.outageIsLogged) host.warn(`Offline: ${summary}. ${remedy}`);
    this.outageIsLogged = true;
    this.lost();
    poller.schedule();
    // A socket can be dead without saying so. While any unit answers, it is not.
    if (!line.hasLiveUnit()) line.connection.replace();
  }

  linkUp(): void {
    const { host } = this;
    host.context.unit.health.linkUp();
    if (this.isOnline) {
      this.outageIsLogged = false;
      host.restorer?.check();
    } else if (host.isWatched()) host.poller.checkNow();
    host.poller.schedule();
    host.changed();
  }

  /** Without a fault, the link was closed on purpose. The processor logs a fault once for all its units. */
  linkDown(isFault: boolean): void {
    this.host.context.unit.health.linkDown(!isFault);
    this.outageIsLogged ||= isFault;
    this.lost();
  }

  private lost(): void {
    const { unit, missed, driver } = this.host.context;
    const { known, wanted, health } = unit;
    const isOutage = health.status === "offline";
    if (isOutage && !unit.isBroadcast) wanted.unitLost();
    // With the look from before the gap forgotten, nothing would tell a boot picture any more.
    else if (known.hasGap && wanted.isGuarded) wanted.unitLost("gap");
    else wanted.adoptFrontPanelChanges();
    if (isOutage) missed?.settleUnsure(true);
    known.forget(isOutage);
    unit.presetFingerprint = undefined;
    driver.reset?.();
    this.host.changed();
  }
}
