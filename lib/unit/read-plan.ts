import type { Page } from "../devices/device";

const ROUNDS_BETWEEN = { often: 1, common: 3, rare: 20 };
const MISSES_TO_GIVE_UP = 2;

/** How much a round reads. Each includes the ones before it. */
export enum Depth {
  SignOfLife,
  Outdated,
  Due,
  Settings,
}

/** Knows which pages a unit answers, and which are due. */
export class ReadPlan {
  private round = 0;
  private totalMisses = 0;
  private readonly lastRead = new Map<Page, number>();
  private readonly answered = new Set<Page>();
  /** The pages that have given state since the unit was last out of reach. */
  readonly known = new Set<Page>();
  private readonly misses = new Map<Page, number>();

  constructor(
    readonly pages: readonly Page[],
    private readonly readsAssumed: boolean,
  ) {}

  /** The page that shows that the unit is there. */
  get signOfLife(): Page | undefined {
    const { pages } = this;
    // With no probe to go by, the first two pages take turns until one answers.
    if (this.readsAssumed && this.answered.size === 0) return pages[this.totalMisses % 2] ?? pages[0];
    return pages.find((page) => !this.seemsMissing(page)) ?? pages[0];
  }

  /** The keys that the unit has been seen to tell. */
  get readableKeys(): string[] {
    return [...this.answered].flatMap((page) => page.keys);
  }

  get readsState(): boolean {
    for (const page of this.answered) if (page.keys.length > 0) return true;
    return false;
  }

  pagesWith(keys: readonly string[]): Page[] {
    return this.pages.filter((page) => keys.some((key) => page.keys.includes(key)));
  }

  /** Silence after this page says nothing about the unit. Where reads are documented, so is a probe that does. */
  isOptional(page: Page): boolean {
    return !this.answered.has(page) && !(this.readsAssumed && this.answered.size === 0 && page === this.signOfLife);
  }

  hasAnswered(page: Page): boolean {
    return this.answered.has(page);
  }

  seemsMissing(page: Page): boolean {
    return !this.answered.has(page) && (this.misses.get(page) ?? 0) >= MISSES_TO_GIVE_UP;
  }

  isOutdated(page: Page): boolean {
    return !this.lastRead.has(page);
  }

  nextRound(depth: Depth): Page[] {
    if (depth >= Depth.Due) this.round++;
    const { signOfLife } = this;
    const due = this.pages.filter((page) => {
      const last = this.lastRead.get(page);
      if (page === signOfLife || (depth >= Depth.Outdated && last === undefined)) return true;
      const rate = this.seemsMissing(page) ? "rare" : page.rate;
      if (depth >= Depth.Settings && rate !== "rare") return true;
      return depth >= Depth.Due && this.round - (last ?? 0) >= ROUNDS_BETWEEN[rate];
    });
    return !signOfLife || due[0] === signOfLife ? due : [signOfLife, ...due.filter((page) => page !== signOfLife)];
  }

  read(page: Page, gaveState: boolean): void {
    if (gaveState) this.known.add(page);
    else this.known.delete(page);
    if (gaveState) this.answered.add(page);
    else this.misses.set(page, (this.misses.get(page) ?? 0) + 1);
    this.totalMisses += Number(!gaveState);
    // A page that failed is tried again soon, unless it seems not to exist.
    if (gaveState || this.seemsMissing(page)) this.lastRead.set(page, this.round);
    else this.lastRead.delete(page);
  }

  outdate(pages: readonly Page[]): void {
    for (const page of pages) this.lastRead.delete(page);
  }

  reset(): void {
    this.lastRead.clear();
    this.misses.clear();
    this.known.clear();
  }
}
