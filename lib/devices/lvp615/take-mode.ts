import type { Values } from "../../values/value";
import { channelsOf } from "./assumptions";
import { MODES } from "./codes";
import { inMode } from "./pages";

const isListed = (code: number): boolean => Object.values(MODES).includes(code);

/**
 * The status page lists no code for TAKE mode. Instead of guessing one, this reads the page once when
 * acknowledgements prove that the unit is in TAKE mode, and remembers what it showed.
 */
export class TakeMode {
  private code: number | undefined;
  /** The second channel of the status page has been seen to be the preview. */
  showsPreview = false;

  /** Whether the status page tells TAKE mode from every other. */
  get isRecognisable(): boolean {
    return this.code !== undefined && !isListed(this.code);
  }

  get looksLikeSwitchMode(): boolean {
    return this.code === MODES.switch;
  }

  /** `status` was read right after the unit accepted `preview`. */
  observe(status: Buffer, preview: string): void {
    this.code = status.readUInt8(1);
    this.showsPreview = channelsOf(status.readUInt8(4)).sub === preview;
  }

  /** Corrects the plain reading of a status page where it means TAKE mode. */
  interpret(status: Buffer, state: Values): Values {
    const code = status.readUInt8(1);
    const isTake = code === this.code && (this.isRecognisable || state.mode === "take");
    return isTake ? inMode("take", this.showsPreview ? channelsOf(status.readUInt8(4)).sub : state.preview) : {};
  }
}
