import type { Node, NodeAPI } from "node-red";
import { invalid } from "../../lib/errors";
import { FileStore } from "../../lib/scenes/file-store";
import type { SceneStore } from "../../lib/scenes/stored";
import { checkResolved } from "../../lib/values/environment";
import { isBlank, quote } from "../../lib/values/text";
import { isRecord } from "../../lib/values/value";
import { folderOf } from "./files";

/** The module behind a store, by Node-RED's own rules: the default may be an alias, or else is the first. */
function moduleOf(stores: Record<string, unknown>, name: string | undefined): unknown {
  const entry = name === undefined ? (stores.default ?? Object.values(stores)[0]) : stores[name];
  const store = typeof entry === "string" ? stores[entry] : entry;
  return isRecord(store) ? store.module : "memory";
}

/** Where a node's captures are kept. `owner` says whose scenes they are. */
export function sceneStore(RED: NodeAPI, node: Node, property: unknown, owner: string, id = node.id): SceneStore {
  const folder = folderOf(RED);
  const contextOf = (each: string): SceneStore => contextStore(RED, node, property, each);
  return folder ? new FileStore(folder, id, owner, contextOf) : contextOf(id);
}

/** The global context, because Node-RED may clear a node's own at every deploy. */
function contextStore(RED: NodeAPI, node: Node, property: unknown, id: string): SceneStore {
  checkResolved("store", property);
  const configured: unknown = RED.settings.contextStorage;
  const stores =
    isRecord(configured) && Object.keys(configured).length > 0 ? configured : { memory: { module: "memory" } };
  const name = isBlank(property) || property === "default" ? undefined : String(property);
  if (name !== undefined && !Object.hasOwn(stores, name)) {
    throw invalid(
      `store: got ${quote(name)}, which is not in contextStorage in settings.js. Allowed: ${Object.keys(stores).join(", ")}.`,
    );
  }
  const key = `ledScenes_${id.replace(/\W/g, "_")}`;
  const { global } = node.context();
  return {
    isMemoryOnly: moduleOf(stores, name) === "memory",
    load: () =>
      new Promise((resolve, reject) =>
        global.get(key, name, (error, value) => (error ? reject(error) : resolve(value))),
      ),
    save: (stored) =>
      new Promise((resolve, reject) => global.set(key, stored, name, (error) => (error ? reject(error) : resolve()))),
  };
}
