import type { Page } from "../devices/device";

const ROUNDS_BETWEEN = { often: 1, common: 3, rare: 20 };
const ROUNDS_BETWEEN_WHEN_MAKING_ROOM = 10;
const MISSES_TO_BELIEVE = 2;
/** A page that seems missing is tried again after as long as it has been missing, within these bounds. */
const RETRY_MS = { least: 2000, most: 60_000 };

/** How much a round reads. Each includes the ones before it. */
export enum Depth {
  SignOfLife,
  Outdated,
  Due,
  Settings,
}

interface History {
  /** The round in which it was last read. Undefined while it is out of date. */
  round?: number;
  /** When it last gave state that still counts. */
  readAt?: number;
  hasAnswered: boolean;
  /** Since it last gave state. */
  misses?: { count: number; firstAt: number; lastAt: number; wasRefused: boolean };
}

/** Knows which pages a unit answers, when it last did, and which are due. */
export class ReadPlan {
  private round = 0;
  private totalMisses = 0;
  private hasAnyAnswered = false;
  private readonly histories: Map<Page, History>;
  private readonly byKey = new Map<string, Page[]>();

  constructor(
    readonly pages: readonly Page[],
    private readonly readsAssumed: boolean,
  ) {
    this.histories = new Map(pages.map((page) => [page, { hasAnswered: false }]));
  }

  /** The page that shows that the unit is there. */
  get signOfLife(): Page | undefined {
    const { pages } = this;
    // With no probe to go by, the first two pages take turns until one answers.
    if (this.readsAssumed && !this.hasAnyAnswered) return pages[this.totalMisses % 2] ?? pages[0];
    return pages.find((page) => !this.seemsMissing(page) || this.of(page).misses?.wasRefused) ?? pages[0];
  }

  get readsState(): boolean {
    return this.pages.some((page) => page.keys.length > 0 && this.hasAnswered(page));
  }

  pagesWith(keys: readonly string[]): Page[] {
    const [key] = keys;
    const find = (): Page[] => this.pages.filter((page) => keys.some((each) => page.keys.includes(each)));
    if (key === undefined || keys.length > 1) return find();
    return this.byKey.get(key) ?? (this.byKey.set(key, find()).get(key) as Page[]);
  }

  /** True if silence after this page does not count as a sign that the unit is gone. */
  isOptional(page: Page): boolean {
    return !this.hasAnswered(page) && !(this.readsAssumed && !this.hasAnyAnswered && page === this.signOfLife);
  }

  hasAnswered(page: Page): boolean {
    return this.of(page).hasAnswered;
  }

  readAt(page: Page): number | undefined {
    return this.of(page).readAt;
  }

  seemsMissing(page: Page): boolean {
    const { hasAnswered, misses } = this.of(page);
    return !hasAnswered && (misses?.count ?? 0) >= MISSES_TO_BELIEVE;
  }

  /** A documented page that has only been refused for a short while: the unit is probably still starting. */
  isExpected(page: Page): boolean {
    const { hasAnswered, misses } = this.of(page);
    return (
      hasAnswered || (!this.readsAssumed && !!misses?.wasRefused && misses.lastAt - misses.firstAt < RETRY_MS.most)
    );
  }

  /**
   * Whether a message that can do without the page should still read it. A refusal costs one exchange, but silence a
   * timeout.
   */
  isWorthAsking(page: Page): boolean {
    return !this.seemsMissing(page) || (this.of(page).misses?.wasRefused === true && this.isRetryDue(page));
  }

  isOutdated(page: Page): boolean {
    return this.of(page).round === undefined;
  }

  /** `watched` keys are read in every round. */
  nextRound(depth: Depth, watched: readonly string[]): Page[] {
    if (depth >= Depth.Due) this.round++;
    const { signOfLife } = this;
    const always = watched.length > 0 ? this.pagesWith(watched) : [];
    const needsRoom = always.some(({ rate }) => rate !== "often");
    const due = this.pages.filter((page) => {
      const { round, misses } = this.of(page);
      if (page === signOfLife) return false;
      if (misses && this.seemsMissing(page))
        return (depth >= Depth.Due || page.rate !== "rare") && this.isRetryDue(page);
      if (depth === Depth.SignOfLife) return always.includes(page) && (page.rate !== "rare" || round === undefined);
      if (round === undefined || (depth >= Depth.Settings && page.rate !== "rare")) return true;
      const between = needsRoom && page.makesRoom ? ROUNDS_BETWEEN_WHEN_MAKING_ROOM : ROUNDS_BETWEEN[page.rate];
      return depth >= Depth.Due && (always.includes(page) || this.round - round >= between);
    });
    return signOfLife ? [signOfLife, ...due] : due;
  }

  noteRead(page: Page, result: "state" | "refused" | "silent"): void {
    const history = this.of(page);
    const now = performance.now();
    if (result === "state") {
      this.hasAnyAnswered = history.hasAnswered = true;
      history.round = this.round;
      history.readAt = now;
      history.misses = undefined;
      return;
    }
    const { count = 0, firstAt = now } = history.misses ?? {};
    history.misses = { count: count + 1, firstAt, lastAt: now, wasRefused: result === "refused" };
    history.round = history.readAt = undefined;
    this.totalMisses++;
  }

  /** With `isInDoubt`, what the pages last said is not to be built on meanwhile. */
  outdate(pages: readonly Page[], isInDoubt = false): void {
    for (const page of pages) this.of(page).round = undefined;
    if (isInDoubt) for (const page of pages) this.of(page).readAt = undefined;
  }

  reset(): void {
    for (const [page, { hasAnswered }] of this.histories) this.histories.set(page, { hasAnswered });
  }

  private isRetryDue(page: Page): boolean {
    const { firstAt = 0, lastAt = 0 } = this.of(page).misses ?? {};
    return performance.now() - lastAt >= Math.min(Math.max(lastAt - firstAt, RETRY_MS.least), RETRY_MS.most);
  }

  private of(page: Page): History {
    return this.histories.get(page) as History;
  }
}
