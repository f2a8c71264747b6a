import { unknownCode } from "../../protocol/hex";
import type { Values } from "../../values/value";
import { nameOf } from "../common";
import { AUDIO_READ_CODES, INPUTS } from "./codes";

const TABLES = { command: INPUTS, page05: AUDIO_READ_CODES };
type Table = keyof typeof TABLES;
const ALL = Object.keys(TABLES) as Table[];

const lists = (table: Table, code: number): boolean => Object.values(TABLES[table]).includes(code);

export const mainCodeOf = (status: Buffer): number => status.readUInt8(4) & 0x0f;
export const subCodeOf = (status: Buffer): number => status.readUInt8(4) >> 4;

/** The status page gives no table for its inputs, and the document has two. This learns which one the unit uses. */
export class InputCodes {
  /** The table that the unit has shown since this start. A stored one is only a hint. */
  private shown: Table | undefined;

  constructor(private readonly learnt: Values) {}

  get table(): Table | undefined {
    return ALL.find((table) => table === this.learnt.inputCodes);
  }

  get isProven(): boolean {
    return this.shown !== undefined && this.shown === this.table;
  }

  /** Whether the tables differ on this input, so that a switch to it tells them apart. */
  isToldBy(input: string): boolean {
    return TABLES.command[input] !== TABLES.page05[input];
  }

  /** Undefined while the code could be either of two inputs. */
  nameOf(code: number): string | undefined {
    const listing = this.table ? [this.table] : ALL.filter((table) => lists(table, code));
    const names = new Set(listing.map((table) => nameOf(TABLES[table], code)));
    return names.size > 1 ? undefined : ([...names][0] ?? unknownCode(code));
  }

  couldBe(code: number, input: string): boolean {
    return (this.isProven && this.table ? [this.table] : ALL).some((table) => TABLES[table][input] === code);
  }

  /** A code that only one table lists proves it. The second channel may be idle, so it never overrules. */
  observe(status: Buffer): void {
    const provenBy = (code: number): Table | undefined => this.onlyOne((table) => lists(table, code));
    this.prove(provenBy(mainCodeOf(status)) ?? (this.table ? undefined : provenBy(subCodeOf(status))));
  }

  /** The unit is known to be showing this input under this code. */
  identify(code: number, input: string): void {
    if (!this.isProven) this.prove(this.onlyOne((table) => TABLES[table][input] === code));
  }

  private prove(table: Table | undefined): void {
    if (table) this.learnt.inputCodes = this.shown = table;
  }

  private onlyOne(fits: (table: Table) => boolean): Table | undefined {
    const [first, second] = ALL.filter(fits);
    return second ? undefined : first;
  }
}
