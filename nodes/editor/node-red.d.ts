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
    registerType(type: string, definition: NodeDefinition): void;
    node(id: string): EditorNode | null | undefined;
  };
  plugins: { registerPlugin(id: string, definition: { onadd(): void; onremove(): void }): void };
  sidebar: { addTab(tab: SidebarTab): void; removeTab(id: string): void };
  settings: { context?: { default: string; stores: string[] } };
  notify(content: JQuery, options: { type: string }): void;
};

/** Set by the build: the locale catalogue of the node that is being bundled. */
declare const LOCALE_NAMESPACE: string;

interface JQuery {
  editableList<T>(options: {
    addItem(row: JQuery, index: number, item: T): void;
    removeItem(item: T): void;
    addButton: string;
    removable: boolean;
    scrollOnAdd: boolean;
    height: "auto";
  }): JQuery;
  editableList(action: "addItem" | "empty", item?: unknown): JQuery;
  typedInput(options: { types: (string | { value: string; label: string; hasValue: boolean })[] }): JQuery;
  typedInput(property: "type" | "value"): string;
  typedInput(property: "type" | "value" | "width", value: string): void;
  autocomplete(options: { source: { label: string; value: string }[]; minLength: number; close(): void }): JQuery;
  autocomplete(action: "search" | "destroy", text?: string): JQuery;
}
