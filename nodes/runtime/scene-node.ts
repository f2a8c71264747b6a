// What every node with scenes in its form has in common.
import type { Node, NodeAPI } from "node-red";
import { invalid, type LedError } from "../../lib/errors";
import type { Saved } from "../../lib/scenes/captures";
import { Cues } from "../../lib/scenes/cues";
import { overlayRuleIn, type Scene, scenesIn } from "../../lib/scenes/scene";
import type { SceneList } from "../../lib/scenes/scene-list";
import type { Attachment } from "./attachment";
import { folderOf } from "./files";
import { type SceneNode, sceneNodes } from "./registry";
import { openSceneList } from "./scene-lists";
import { sceneStore } from "./scene-store";
import type { Config } from "./types";

/** For each runtime, by node id. They outlive a deploy. */
const cueLists = new WeakMap<NodeAPI, Map<string, Cues>>();

export interface SceneHost extends Pick<Attachment, "onClose" | "showError">, Pick<SceneNode, "check"> {
  /** Whose scenes they are. */
  owner: string;
  problemsOf(scenes: readonly Scene[]): string[];
  onChange: () => void;
}

export function startScenes(RED: NodeAPI, node: Node, config: Config, host: SceneHost): SceneList {
  const defined = scenesIn(config.scenes);
  const byNode = cueLists.get(RED) ?? new Map<string, Cues>();
  const positions = byNode.get(node.id) ?? new Cues(folderOf(RED), node.id);
  cueLists.set(RED, byNode.set(node.id, positions));
  const store = sceneStore(RED, node, config.store, host.owner);
  const { list, close } = openSceneList({
    id: node.id,
    defined,
    overlays: overlayRuleIn(config.overlays),
    store,
    positions,
    onChange: host.onChange,
  });
  const entry: SceneNode = { list, check: (scene) => host.check(scene) };
  sceneNodes.set(node.id, entry);
  host.onClose(() => {
    if (sceneNodes.get(node.id) === entry) sceneNodes.delete(node.id);
    close();
    return positions.flush();
  });

  // One bad scene must not take the others off the air.
  const complain = (error: LedError | undefined): void => {
    if (!error) return;
    node.error(error.toString());
    host.showError(error);
  };
  for (const problem of host.problemsOf(defined)) complain(invalid(problem));
  void list.loaded.then(complain);
  return list;
}

/** Gives the function that takes each result, and says so when a capture could not be saved. */
export function storageWarner(node: Node, showNote: (note: string | undefined) => void): (result: object) => void {
  let warnedOf: string | undefined;
  return ({ persistent, reason }: Partial<Saved>) => {
    if (persistent === undefined) return;
    showNote(persistent ? undefined : "captures in memory only");
    if (reason && reason !== warnedOf) node.warn(`Captured scenes are lost at a restart: ${reason}.`);
    warnedOf = reason;
  };
}
