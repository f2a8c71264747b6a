import type { Memories } from "../../lib/processor/processor";
import { describeEndpoint, type Settings } from "../../lib/processor/settings";

interface Kept {
  memories: Memories;
}

/** What a config node's processor leaves to the one that replaces it at a deploy. */
export class Handover {
  private readonly byId = new Map<string, { identity: string; kept: Kept }>();

  /** Another model or another place is another unit, which must not be given this one's look. */
  to(id: string, { model, endpoint }: Settings): Kept {
    const identity = `${model.name} ${describeEndpoint(endpoint)}`;
    const before = this.byId.get(id);
    const kept = before?.identity === identity ? before.kept : { memories: new Map() as Memories };
    this.byId.set(id, { identity, kept });
    return kept;
  }

  forget(id: string): void {
    this.byId.delete(id);
  }
}
