import type { Value, Values } from "../../values/value";
import { MODES } from "./codes";
import { type InputCodes, subCodeOf } from "./input-codes";
import { inMode } from "./pages";

const isListed = (code: number): boolean => Object.values(MODES).includes(code);

/**
 * The status page lists no code for TAKE mode. Instead of guessing one, this reads the page once when
 * acknowledgements prove that the unit is in TAKE mode, and remembers what it showed.
 */
export class TakeMode {
  /** The overlay mode that the unit is known to be in for real. */
  provenMode: Value | undefined;
  /** Since this start. A stored code is only a hint. */
  isObserved = false;

  constructor(
    private readonly codes: InputCodes,
    private readonly learnt: Values,
  ) {}

  get code(): number | undefined {
    const { takeModeCode } = this.learnt;
    return typeof takeModeCode === "number" ? takeModeCode : undefined;
  }

  /** Whether the status page tells TAKE mode from every other. */
  get isRecognisable(): boolean {
    return this.code !== undefined && !isListed(this.code);
  }

  get looksLikeSwitchMode(): boolean {
    return this.code === MODES.switch;
  }

  /** Whether what reads as this mode may be TAKE mode or its ready state, or the other way round. */
  mayBeConfused(mode: Value | undefined): boolean {
    if (mode === "take") return !this.isRecognisable && !this.looksLikeSwitchMode && this.code !== undefined;
    const code = typeof mode === "string" && mode !== "switch" ? MODES[mode] : undefined;
    if (code === undefined) return false;
    const isRuledOut = this.code !== undefined && (mode === "pip" || mode === "text");
    return code === this.code || (mode !== this.provenMode && !isRuledOut);
  }

  /** `status` was read right after the unit accepted `preview`. */
  observe(status: Buffer, preview: string): void {
    this.isObserved = true;
    this.learnt.takeModeCode = status.readUInt8(1);
    // Whether the second channel of the status page is the preview.
    this.learnt.showsPreview = this.codes.couldBe(subCodeOf(status), preview);
  }

  /** Corrects the plain reading of a status page where it means TAKE mode. */
  interpret(status: Buffer, state: Values): Values {
    const code = status.readUInt8(1);
    const isTake = code === this.code && (this.isRecognisable || state.mode === "take");
    if (!isTake) return {};
    const sub = subCodeOf(status);
    const isSame = !this.learnt.showsPreview || this.codes.couldBe(sub, state.preview as string);
    return inMode("take", isSame ? state.preview : this.codes.nameOf(sub));
  }
}
