// A node's captured scenes, for its form.
import { invalid } from "../../lib/errors";
import { readExported } from "../../lib/scenes/exchange-file";
import { type SceneNode, sceneNodes } from "../runtime/registry";
import type { CapturesView } from "./api";

/** The form of a node in a subflow shows its first instance. */
const nodeOf = (id: string): SceneNode | undefined =>
  sceneNodes.get(id) ?? [...sceneNodes].find(([running]) => running.endsWith(`-${id}`))?.[1];

export async function capturesOf(id: string): Promise<CapturesView> {
  const list = nodeOf(id)?.list;
  const problem = await list?.loaded;
  if (problem) throw problem;
  return { isDeployed: list !== undefined, scenes: list?.captured ?? [] };
}

/** The body has `delete`, `rename` and `to`, or `file` in base64. */
export async function changeCaptures(id: string, body: Record<string, unknown>): Promise<CapturesView> {
  const node = nodeOf(id);
  if (!node) throw invalid("This node is not running. Deploy it first.");
  const { list } = node;
  const scenes = typeof body.file === "string" ? readExported(Buffer.from(body.file, "base64")) : undefined;
  for (const scene of scenes ?? []) node.check(scene);
  const change = scenes
    ? list.import(scenes)
    : "rename" in body
      ? list.rename(body.rename, body.to)
      : list.delete(body.delete);
  const { persistent, reason } = await change;
  return { ...(await capturesOf(id)), persistent, reason, imported: scenes?.length };
}
