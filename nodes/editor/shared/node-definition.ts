export interface FlowNode {
  type: string;
  icon: string;
  inputs?: number;
  defaults: Record<string, EditorProperty>;
  credentials?: NodeDefinition["credentials"];
  /** What the node is set to do, for its label while it has no name. */
  describe?(node: EditorNode): string;
  /** Builds the form, and gives what is to be done on saving. */
  prepare(node: EditorNode): (() => void) | void;
  /** Once, when the editor has loaded the type. */
  onLoad?(): void;
}

export const field = (name: string): JQuery => $(`#node-input-${name}`);

export function defineFlowNode(spec: FlowNode): void {
  const { type, icon, inputs = 1, defaults, credentials } = spec;
  let save: (() => void) | void;
  const forget = (): void => void (save = undefined);

  defineNode({
    category: "LED wall",
    color: "#87b8d8",
    icon,
    inputs,
    outputs: 1,
    paletteLabel: type.replace("-", " "),
    defaults: { name: { value: "" }, ...defaults },
    ...(credentials && { credentials }),
    label() {
      return this.name || spec.describe?.(this) || type.replace("-", " ");
    },
    labelStyle() {
      return this.name ? "node_label_italic" : "";
    },
    onpaletteadd: () => spec.onLoad?.(),
    oneditprepare() {
      save = spec.prepare(this);
    },
    oneditsave() {
      save?.();
      forget();
    },
    oneditcancel: forget,
    oneditdelete: forget,
  });
}
