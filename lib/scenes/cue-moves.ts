import { MOST_WAITING } from "../link/queue";

/** The last moves of a cue list, so that each can be taken back if its scene reaches nobody. */
export class CueMoves {
  /** By address, oldest first. The first is where the list stood before the others. */
  private readonly moves = new Map<number, { key: string | undefined }[]>();

  constructor(private readonly positions: Map<number, string>) {}

  /** Gives the function that takes the move back. The list then stands on the newest move that is left. */
  add(address: number, key: string): () => void {
    const moves = this.moves.get(address) ?? [{ key: this.positions.get(address) }];
    const move = { key };
    this.moves.set(address, moves);
    if (moves.push(move) > MOST_WAITING) moves.shift();
    this.positions.set(address, key);
    return () => {
      if (moves.indexOf(move) > 0) moves.splice(moves.indexOf(move), 1);
      const position = moves.at(-1)?.key;
      if (position === undefined) this.positions.delete(address);
      else this.positions.set(address, position);
    };
  }
}
