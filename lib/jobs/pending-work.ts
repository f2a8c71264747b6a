/** The unfinished work of one node, so that it can be ended when the node closes. */
export class PendingWork extends Set<{ fail(): void }> {
  isClosed = false;

  close(): void {
    this.isClosed = true;
    // Newest first, or ending one job would give its turn to the next.
    for (const work of [...this].reverse()) work.fail();
  }
}
