/** The unfinished work of one node, so that it can be ended when the node closes. */
export class PendingWork extends Set<{ fail(): void }> {
  isClosed = false;

  /** `by` is what the history calls whoever sent the work. */
  constructor(readonly by = "") {
    super();
  }

  /** Runs work under another name, such as a panel client's. It ends with this one's. */
  async onBehalfOf<T>(by: string, work: (own: PendingWork) => Promise<T>): Promise<T> {
    const own = new PendingWork(by);
    const entry = { fail: () => own.close() };
    own.isClosed = this.isClosed;
    this.add(entry);
    return work(own).finally(() => this.delete(entry));
  }

  close(): void {
    this.isClosed = true;
    // Newest first, or ending one job would give its turn to the next.
    for (const work of [...this].reverse()) work.fail();
  }
}
