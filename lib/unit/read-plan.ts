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
  private readonly lastRead = new Map<Page, number>();
  private readonly answered = new Set<Page>();
  private readonly misses = new Map<Page, number>();

  constructor(readonly pages: readonly Page[]) {}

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

  /** Silence after this page says nothing about the unit. */
  isOptional(page: Page): boolean {
    return page !== this.pages[0] && !this.answered.has(page);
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
    return this.pages.filter((page, index) => {
      const last = this.lastRead.get(page);
      if (index === 0 || (depth >= Depth.Outdated && last === undefined)) return true;
      const rate = this.seemsMissing(page) ? "rare" : page.rate;
      if (depth >= Depth.Settings && rate !== "rare") return true;
      return depth >= Depth.Due && this.round - (last ?? 0) >= ROUNDS_BETWEEN[rate];
    });
  }

  read(page: Page, gaveState: boolean): void {
    if (gaveState) this.answered.add(page);
    else this.misses.set(page, (this.misses.get(page) ?? 0) + 1);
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
  }
}
