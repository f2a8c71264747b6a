import { ThirteenDecoder } from "../../protocol/thirteen";
import type { Answer } from "../answer";
import { REFUSAL, replyTo } from "../thirteen";
import { isBefore, withTraits } from "../traits";
import { buttonCode, type SimulatedUnit, type Simulation } from "../unit";
import { Memory } from "./memory";
import { readPage } from "./reads";
import { WRITES } from "./writes";

const BUTTONS = new Map(["V1", "V2", "VGA1", "VGA2", "HDMI", "DVI", "DP", "EXT", "YPBPR"].entries());
const FADE_STEP_MS = 500;

export class SimulatedLvp615 extends Memory implements SimulatedUnit {
  readonly inputs = [...BUTTONS.values()];

  constructor(private readonly address: number) {
    super();
  }

  restart(): void {
    const { mode, main, sub, freeze, layout, brightness, blackLevel, sharpness, colour } = new Memory();
    Object.assign(this, { mode, main, sub, freeze, layout, brightness, blackLevel, sharpness, colour });
  }

  press(input: string): void {
    this.main = buttonCode(BUTTONS, input);
    this.mode = "switch";
  }

  setSignal(present: boolean): void {
    if (present) this.unplugged.delete(this.main);
    else this.unplugged.add(this.main);
  }

  handle(body: Buffer): Answer {
    const [, address, command = 0] = body;
    const parameters = body.subarray(3);
    if (address !== this.address && address !== 0) return {};
    if (command === 0xfe) {
      const page = parameters.readUInt8(0);
      if (address === 0 || this.traits.deadPages?.includes(page)) return {};
      const isRefused = page !== 0xfe && isBefore(this.traits.refusesReadsUntil);
      return { reply: replyTo(body, (!isRefused && readPage(this, parameters)) || REFUSAL) };
    }

    const opcode = command & 0x7f;
    const { main } = this;
    const isReady = !this.isBusy && !isBefore(this.traits.refusesWritesUntil);
    const isIgnored = this.traits.ignored?.includes(opcode) === true;
    const accepted = isReady && (isIgnored || (WRITES[opcode]?.(this, parameters) ?? false));
    if (this.main !== main && this.traits.statusLagMs)
      this.lagging = { main, until: performance.now() + this.traits.statusLagMs };
    if (accepted && this.traits.busyMs) this.busyUntil = performance.now() + this.traits.busyMs;
    if (address === 0) return {};
    const fades = accepted && (opcode === 0x00 || opcode === 0x0c);
    return withTraits(this.traits, opcode, {
      reply: replyTo(body, accepted ? [...parameters] : REFUSAL),
      delayMs: fades ? this.fade * FADE_STEP_MS : 0,
    });
  }
}

export const simulation: Simulation = {
  decoder: () => new ThirteenDecoder(0x05),
  unit: (_model, address) => new SimulatedLvp615(address),
};
