// The part of the editor's API that this package uses.

interface EditorNode {
  id: string;
  name?: string;
  [property: string]: unknown;
}

interface EditorProperty {
  value: unknown;
  type?: string;
  required?: boolean;
  filter?(configNode: EditorNode): boolean;
  /** With two parameters, a validator may give the reason as text. */
  validate?(this: EditorNode, value: unknown, options: unknown): true | string;
}

interface NodeDefinition {
  /** Properties that are added once the type is registered. */
  lateDefaults?: Record<string, EditorProperty>;
  category: string;
  defaults: Record<string, EditorProperty>;
  credentials?: Record<string, { type: string; validate?: EditorProperty["validate"] }>;
  color?: string;
  icon?: string;
  inputs?: number;
  outputs?: number;
  paletteLabel?: string;
  label(this: EditorNode): string;
  labelStyle?(this: EditorNode): string;
  onpaletteadd?(): void;
  oneditprepare(this: EditorNode): void;
  oneditsave(this: EditorNode): void;
  oneditcancel(this: EditorNode): void;
  oneditdelete(this: EditorNode): void;
}

interface SidebarTab {
  id: string;
  label: string;
  name: string;
  iconClass: string;
  content: JQuery;
  enableOnEdit: boolean;
}

declare const RED: {
  _(key: string, options?: object): string;
  nodes: {
    eachNode(visit: (node: EditorNode) => void): void;
    eachConfig(visit: (node: EditorNode) => void): void;
    node(id: string): EditorNode | null | undefined;
  };
  editor: { validateNode(node: EditorNode): void };
  events: { on(name: string, listener: (node: EditorNode) => void): void; emit(name: string, node: EditorNode): void };
  view: { redraw(): void };
  plugins: { registerPlugin(id: string, definition: { onadd(): void; onremove(): void }): void };
  sidebar: { addTab(tab: SidebarTab): void; removeTab(id: string): void };
  settings: { context?: { default: string; stores: string[] }; httpNodeRoot?: string };
  notify(content: JQuery, options: { type: string }): void;
};

/** Given by the build, which registers the definition under the name of its file. */
declare function defineNode(definition: NodeDefinition): void;

/** Set by the build: the locale catalogue of the node that is being bundled. */
declare const LOCALE_NAMESPACE: string;

interface JQuery {
  editableList<T>(options: {
    addItem(row: JQuery, index: number, item: T): void;
    removeItem(item: T): void;
    addButton: string;
    removable: boolean;
    sortable?: string | boolean;
    sortItems?(): void;
    scrollOnAdd: boolean;
    height: "auto";
  }): JQuery;
  editableList(action: "addItem" | "empty" | "items", item?: unknown): JQuery;
  editableList(action: "insertItemAt", item: unknown, index: number): JQuery;
  typedInput(options: { types: (string | { value: string; label: string; hasValue: boolean })[] }): JQuery;
  typedInput(property: "type" | "value"): string;
  typedInput(property: "type" | "value" | "width", value: string): void;
  autocomplete(options: { source: { label: string; value: string }[]; minLength: number; close(): void }): JQuery;
  autocomplete(action: "search" | "destroy", text?: string): JQuery;
}
