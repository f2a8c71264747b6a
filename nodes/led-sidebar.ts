import type { NodeAPI } from "node-red";

interface WithPlugins {
  plugins: { registerPlugin(id: string, definition: object): void };
}

/** The sidebar is all in the editor; its routes come with `led-processor`. */
export = (RED: NodeAPI & WithPlugins): void => RED.plugins.registerPlugin("led-sidebar", { type: "led-sidebar" });
