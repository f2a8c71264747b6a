import type { Memories } from "../../lib/processor/processor";
import { describeEndpoint, type Settings } from "../../lib/processor/settings";
import { Simulator } from "../../lib/simulator/simulator";

interface Kept {
  memories: Memories;
  simulator?: Simulator;
}

/** What a config node's processor leaves to the one that replaces it. */
export class Handover {
  private readonly byId = new Map<string, { identity: string; kept: Kept }>();

  /** Another model or another place is another unit, which starts with what `remember` gives. */
  to(id: string, { model, endpoint }: Settings, remember?: () => Memories | undefined): Kept {
    const identity = `${model.name} ${describeEndpoint(endpoint)}`;
    const before = this.byId.get(id);
    const kept: Kept =
      before?.identity === identity ? before.kept : { memories: remember?.() ?? (new Map() as Memories) };
    if (endpoint.transport === "simulator") kept.simulator ??= new Simulator(model.name, []);
    this.byId.set(id, { identity, kept });
    return kept;
  }

  forget(id: string): void {
    this.byId.delete(id);
  }
}
