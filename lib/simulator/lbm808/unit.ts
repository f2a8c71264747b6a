import { ThirteenDecoder } from "../../protocol/thirteen";
import type { Answer } from "../answer";
import { REFUSAL, replyTo } from "../thirteen";
import { isBefore, type Traits, withTraits } from "../traits";
import { buttonCode, type SimulatedUnit, type Simulation } from "../unit";

const SOURCES = new Map([
  [0x00, "CVBS"],
  [0x05, "VGA"],
  [0x08, "HDMI"],
  [0x09, "SDI"],
]);
/** The lowest and highest value of the commands 04 to 09. */
const PICTURE_RANGES = [
  [0, 100],
  [0, 100],
  [0, 100],
  [0, 1],
  [0, 1],
  [1, 100],
] as const;

export class SimulatedLbm808 implements SimulatedUnit {
  readonly inputs = [...SOURCES.values()];
  main = 0x08;
  sub = 0x05;
  /** 0 off, 2 PIP, 3 POP. */
  pip = 0;
  position = 0;
  /** Brightness, contrast, saturation, sharpness, aspect, backlight. */
  picture = [50, 50, 50, 0, 0, 80];
  /** The document has lost the page numbers, so this one is the simulator's own. */
  picturePage = 1;
  reads: "answer" | "refuse" | "ignore" = "answer";

  traits: Traits = {};
  private busyUntil = 0;

  restart(): void {
    const { main, sub, pip, position, picture } = new SimulatedLbm808();
    Object.assign(this, { main, sub, pip, position, picture });
  }

  press(input: string): void {
    this.main = buttonCode(SOURCES, input);
    this.pip = 0;
  }

  handle(body: Buffer): Answer {
    const [, address, command = 0, value = 0] = body;
    if (address !== 0x01) return {};
    if (command !== 0xfe) {
      const isReady = !isBefore(this.busyUntil) && !isBefore(this.traits.refusesWritesUntil);
      const isIgnored = this.traits.ignored?.includes(command & 0x7f) === true;
      const accepted = isReady && (isIgnored || this.write(command & 0x7f, value));
      if (accepted) this.busyUntil = performance.now() + (this.traits.busyMs ?? 0);
      const reply = replyTo(body, accepted ? [...body.subarray(3)] : REFUSAL);
      return withTraits(this.traits, command & 0x7f, { reply });
    }
    if (this.reads === "ignore" || this.traits.deadPages?.includes(value)) return {};
    const page =
      value === this.picturePage ? this.picture : value === 0 ? [0, this.pip, this.main, this.sub] : undefined;
    return {
      reply: replyTo(body, (this.reads === "answer" && !isBefore(this.traits.refusesReadsUntil) && page) || REFUSAL),
    };
  }

  private write(command: number, value: number): boolean {
    const range = PICTURE_RANGES[command - 0x04];
    if (range && value >= range[0] && value <= range[1]) this.picture[command - 0x04] = value;
    else if (command === 0x00 && SOURCES.has(value) && this.pip === 0) this.main = value;
    else if (command === 0x01 && [0, 2, 3].includes(value)) this.pip = value;
    else if (command === 0x02 && SOURCES.has(value) && this.pip !== 0 && value !== this.main) this.sub = value;
    else if (command === 0x0a && value <= 3) this.position = value;
    else
      return (
        command === 0x03 && (value === 0 ? this.main === 0x05 : value === 1 && this.pip !== 0 && this.sub === 0x05)
      );
    return true;
  }
}

export const simulation: Simulation = {
  decoder: () => new ThirteenDecoder(0x08),
  unit: () => new SimulatedLbm808(),
};
