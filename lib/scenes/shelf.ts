import type { Unit } from "../processor/unit";
import { sceneKey } from "./scene";
import type { SceneBook } from "./book";

/** The scene books that serve one unit, so that its MQTT node finds them without a wire. */
export class Shelf {
  readonly books = new Set<SceneBook>();
  readonly listeners = new Set<() => void>();

  get names(): string[] {
    const names = [...this.books].flatMap((book) => book.names);
    return names.filter((name, index) => names.findIndex((other) => sceneKey(other) === sceneKey(name)) === index);
  }

  async bookWith(name: string): Promise<SceneBook | undefined> {
    const books = [...this.books];
    await Promise.all(books.map((book) => book.loaded));
    return books.find((book) => book.has(name));
  }

  changed(): void {
    for (const listener of this.listeners) listener();
  }
}

const shelves = new WeakMap<Unit, Shelf>();

export function shelfOf(unit: Unit): Shelf {
  let shelf = shelves.get(unit);
  if (!shelf) shelves.set(unit, (shelf = new Shelf()));
  return shelf;
}
