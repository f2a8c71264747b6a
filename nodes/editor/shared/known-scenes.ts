// The scenes that a form's unit or group has, in the editor's nodes and captured on the running ones.
import { sceneKey } from "../../../lib/scenes/scene-key";
import { isBlank } from "../../../lib/values/text";
import type { CapturesView } from "../../admin/api";
import { call } from "./api";
import { listOf } from "./member-list";
import { field } from "./node-definition";
import { textOf } from "./text";

const addressOn = (processor: string, address: unknown): string =>
  textOf(address).trim() || textOf(RED.nodes.node(processor)?.address).trim() || "1";

/** The `led-scene` nodes of a processor, for one address or for any. */
export function sceneNodesOf(processor: string, address?: unknown): EditorNode[] {
  const found: EditorNode[] = [];
  RED.nodes.eachNode((node) => {
    const isSameUnit = address === undefined || addressOn(processor, node.address) === addressOn(processor, address);
    if (node.type === "led-scene" && node.processor === processor && isSameUnit) found.push(node);
  });
  return found;
}

async function namesIn(nodes: readonly EditorNode[]): Promise<string[]> {
  const namesOf = async ({ id, scenes }: EditorNode): Promise<string[]> => {
    const captured = await call<CapturesView>("GET", `captures/${encodeURIComponent(id)}`).catch(() => undefined);
    const listed = Array.isArray(scenes) ? (scenes as { name?: unknown }[]) : [];
    return [...listed, ...(captured?.scenes ?? [])].map(({ name }) => textOf(name)).filter(Boolean);
  };
  return (await Promise.all(nodes.map(namesOf))).flat();
}

async function knownScenes(): Promise<string[]> {
  const groupId = $("#led-group").val();
  const group = isBlank(groupId) ? undefined : RED.nodes.node(textOf(groupId));
  if (!group) return namesIn(sceneNodesOf(textOf(field("processor").val()), field("address").val()));
  const [first = [], ...others] = await Promise.all(listOf(group.processors).map((id) => namesIn(sceneNodesOf(id))));
  const shared = first.filter((name) =>
    others.every((names) => names.some((each) => sceneKey(each) === sceneKey(name))),
  );
  return [...(await namesIn([group])), ...shared];
}

/** Calls back with their names, now and whenever another unit or group is chosen. */
export function followKnownScenes(listener: (names: string[]) => void): void {
  let asked = 0;
  const ask = (): void => {
    const number = ++asked;
    void knownScenes().then((names) => number === asked && listener([...new Set(names)]));
  };
  field("processor").add(field("address")).add("#led-group").on("change", ask);
  ask();
}
