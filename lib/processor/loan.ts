// Lends a running unit to a check, which changes its picture past the core. Flows lose nothing, and what is urgent wins.
import { lookIn, previewKeyOf } from "../commands/look";
import { findCommand } from "../commands/parse";
import type { UnitContext, UnitLoan, UnitWork } from "../jobs/context";
import { Entrance } from "../jobs/entrance";
import { goesBlack } from "../jobs/waits";
import type { Owed } from "../unit/owed";
import { copy, only, type Values } from "../values/value";

export interface Lender {
  context: UnitContext;
  /** Stops or starts the polls and the restoring, as `context.isLent` now says. */
  followLoan(): void;
  changed(): void;
}

export class Loan implements UnitLoan {
  /** Something urgent has taken the unit back, and the core puts its look right. */
  isRecalled = false;
  onRecall: (() => void) | undefined;

  private readonly context: UnitContext;
  private readonly owedBefore: Owed | undefined;
  private owedSince: Owed | undefined;
  private changedKeys: string[] = [];
  private letMessagesIn: (() => void) | undefined;

  constructor(private readonly lender: Lender) {
    const { unit, link, entrance } = (this.context = lender.context);
    unit.wanted.adoptFrontPanelChanges();
    this.owedBefore = this.owedSince = unit.wanted.owed;
    void Entrance.wait([entrance], new Promise<void>((resolve) => (this.letMessagesIn = resolve)), () => undefined);
    link.loans.add(this);
    this.context.isLent = true;
    lender.followLoan();
  }

  /** What the unit shows, as far as the flows know. An adjusted preset has brought more than the state tells. */
  get look(): Values {
    const { model, known, wanted, pages } = this.context.unit;
    const isUnreadPreset = (key: string): boolean =>
      findCommand(model, key)?.preset === true && pages.pagesWith([key]).length === 0;
    const presets = Object.keys(wanted.capture).filter(isUnreadPreset);
    const preview = only(known.values, [previewKeyOf(model) ?? ""]);
    return copy({ ...only(wanted.capture, presets), ...lookIn(model, known.values), ...preview });
  }

  get hasMessagesWaiting(): boolean {
    return this.context.entrance.length > 1;
  }

  /** From now on the unit is owed these values, so that they come back however the check ends. */
  aboutToChange(before: Values): void {
    const { wanted } = this.context.unit;
    const isUntouched = wanted.owed === this.owedSince;
    this.changedKeys = [...new Set([...this.changedKeys, ...Object.keys(before)])];
    wanted.lookLent(before);
    if (isUntouched) this.owedSince = wanted.owed;
    this.lender.changed();
  }

  messageCame(unitWork: UnitWork): void {
    const { context, work } = unitWork;
    const isUrgent = context === this.context && (work.kind === "override" || goesBlack(unitWork));
    // A broadcast does not wait at this unit's entrance, and putting the look back would undo it.
    if (!isUrgent && !context.unit.isBroadcast) return;
    this.isRecalled = true;
    this.onRecall?.();
    this.end();
  }

  /** `putBack` is what the borrower has written back. Without it, the core does that. */
  end(putBack?: Values): void {
    const { unit, link } = this.context;
    const { wanted, known, pages } = unit;
    if (!link.loans.delete(this)) return;
    // Nobody has watched it meanwhile, so a difference need not be a person's.
    known.noteGap();
    pages.outdate(pages.pages.filter(({ rate }) => rate !== "rare"));
    if (putBack && wanted.owed === this.owedSince) {
      known.learn(
        only(
          putBack,
          this.changedKeys.filter((key) => !known.isReadable(key)),
        ),
      );
      wanted.lookReturned(this.owedBefore);
    } else known.doubt(this.changedKeys);
    this.context.isLent = false;
    this.letMessagesIn?.();
    this.lender.changed();
    this.lender.followLoan();
  }
}
