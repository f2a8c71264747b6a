import type { Model } from "../devices/device";
import { ofFamily } from "../devices/family-files";
import { MODELS } from "../devices/models";
import { type Fault, type Piece, piecesOf } from "./faults";
import { takesChecksum } from "./traits";
import type { SimulatedUnit, Simulation } from "./unit";

/** One controller's connection to the simulated line. */
export interface SimulatedLink {
  receive(chunk: Buffer): void;
  close(): void;
}

/** A line with simulated units on it, and the faults that a line can have. */
export class Simulator {
  readonly units = new Map<number, SimulatedUnit>();
  /** The addresses whose cable is pulled. */
  readonly unplugged = new Set<number>();
  readonly switchedOff = new Set<number>();
  /** Each strikes once. */
  readonly faults: Fault[] = [];
  /** The line returns all that is sent, as some adapters do, whether or not a unit is on. */
  echoes = false;
  /** The adapter puts these bytes ahead of every reply. */
  junk: readonly number[] = [];
  /** Every controller gets every reply, as on an adapter with several clients. */
  sharesReplies = false;
  /** Hears every well-formed request, lost or not. */
  onRequest: ((wire: Buffer, body: Buffer) => void) | undefined;

  readonly model: Model;

  private readonly family: Simulation;
  /** Takes the pieces for each controller. */
  private readonly outboxes = new Set<(pieces: Piece[]) => void>();

  constructor(name: string, addresses: readonly number[] = [1]) {
    const model = MODELS.find((each) => each.name === name);
    if (!model) throw new Error(`There is no simulator for ${name}.`);
    this.model = model;
    this.family = ofFamily<{ simulation: Simulation }>(model, __dirname, "unit").simulation;
    for (const address of addresses) this.addUnit(address);
  }

  addUnit(address: number): void {
    if (address !== this.model.broadcastAddress && !this.units.has(address))
      this.units.set(address, this.family.unit(this.model.name, address));
  }

  setPower(address: number, isOn: boolean): void {
    if (!isOn) this.switchedOff.add(address);
    else if (this.switchedOff.delete(address)) this.units.get(address)?.restart();
  }

  /** Replies leave in the order of their requests, as on a wire: a late one holds up those behind it. */
  connect(send: (bytes: Buffer) => void): SimulatedLink {
    const decoder = this.family.decoder();
    let outbox: Piece[] = [];
    let timer: NodeJS.Timeout | undefined;

    const flush = (): void => {
      while (!timer && outbox[0]) {
        const piece = outbox[0];
        if (piece.afterMs > 0) {
          timer = setTimeout(() => {
            timer = undefined;
            piece.afterMs = 0;
            flush();
          }, piece.afterMs);
        } else {
          outbox.shift();
          send(piece.bytes);
        }
      }
    };
    const post = (pieces: Piece[]): void => {
      outbox.push(...pieces.map((piece) => ({ ...piece })));
      flush();
    };
    this.outboxes.add(post);
    return {
      receive: (chunk) => {
        if (this.echoes) send(chunk);
        const pieces = decoder.push(chunk).flatMap(({ wire, body }) => this.answer(wire, body));
        for (const each of this.sharesReplies ? this.outboxes : [post]) each(pieces);
      },
      close: () => {
        this.outboxes.delete(post);
        clearTimeout(timer);
        outbox = [];
      },
    };
  }

  private answer(wire: Buffer, body: Buffer): Piece[] {
    this.onRequest?.(wire, body);
    const index = this.faults.findIndex((fault) => fault.when?.(body) ?? true);
    const [fault] = index < 0 ? [] : this.faults.splice(index, 1);
    if (fault?.kind === "loseRequest") return [];
    return [...this.units].flatMap(([address, unit]) => {
      const hears = !this.unplugged.has(address) && !this.switchedOff.has(address) && takesChecksum(unit.traits, wire);
      const { reply, delayMs = 0 } = hears ? unit.handle(body) : {};
      return reply ? piecesOf(Buffer.from([...this.junk, ...reply]), delayMs, fault) : [];
    });
  }
}
