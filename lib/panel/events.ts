// What a panel's streams carry.
let changes = 0;

/** Grows with every change of any event. */
export const lastChange = (): number => changes;

/** Keeps its text until what that is made from changes, since every open page gets the same. */
export class PanelEvent {
  text = "";
  changedAt = 0;
  private key: string | undefined;

  /** `audience` is everyone, the pages, or the one page of that name. */
  constructor(
    private readonly kind: string,
    readonly audience: "all" | "pages" | { page: string },
  ) {}

  /** Says whether it has changed. */
  update(source: unknown, make: () => object): boolean {
    const key = JSON.stringify(source);
    if (key === this.key) return false;
    [this.key, this.text, this.changedAt] = [key, eventText(this.kind, make()), ++changes];
    return true;
  }

  isFor(page: string | undefined): boolean {
    const { audience } = this;
    return audience === "all" || (page !== undefined && (audience === "pages" || audience.page === page));
  }
}

export const eventText = (kind: string, data: object): string =>
  `${kind && `event: ${kind}\n`}data: ${JSON.stringify(data)}\n\n`;
