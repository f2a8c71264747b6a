import { element } from "../shared/text";

/** An element that is redrawn only when its data change, so that clicks and selections in it survive a refresh. */
export class Part {
  readonly element: JQuery;
  private drawn: string | undefined;

  constructor(tag: string, className: string) {
    this.element = element(tag, className);
  }

  show(data: unknown, draw: () => JQuery[]): void {
    const key = JSON.stringify([data]);
    if (key !== this.drawn) this.element.empty().append(draw());
    this.drawn = key;
  }
}

/** Keeps a container's children in step with a list, reusing the views that are still in it. */
export class KeyedList<View extends { element: JQuery }> {
  private views = new Map<string, View>();

  constructor(private readonly container: JQuery) {}

  update<Item>(
    items: readonly Item[],
    keyOf: (item: Item) => string,
    create: (item: Item) => View,
    show: (view: View, item: Item) => void,
  ): void {
    const views = new Map<string, View>();
    for (const item of items) {
      const view = this.views.get(keyOf(item)) ?? create(item);
      views.set(keyOf(item), view);
      show(view, item);
    }
    for (const [key, view] of this.views) if (!views.has(key)) view.element.remove();
    if ([...views.keys()].join() !== [...this.views.keys()].join())
      this.container.append([...views.values()].map((view) => view.element));
    this.views = views;
  }
}
