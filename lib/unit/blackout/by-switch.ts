import { darknessOf } from "../../commands/blackout";
import type { Values } from "../../values/value";
import { Blackout, type Change } from "./blackout";

/** The unit has a blackout of its own. It keeps its levels behind that, so every message is written as it is. */
export class BlackoutBySwitch extends Blackout {
  get heldLevels(): Values {
    return {};
  }

  get isReady(): boolean {
    return true;
  }

  changeFor(asked: Values): Change {
    return { values: asked, isBlack: darknessOf(this.model, asked) ?? this.isWanted, levels: {} };
  }

  prepareRestore(): void {
    // The levels are part of the look.
  }

  protected adopt(shown: Values): void {
    const isOn = darknessOf(this.model, shown);
    if (isOn !== undefined) this.move({ type: "switchRead", isOn });
  }
}
