// The file that Export writes and Import reads.
import { invalid } from "../errors";
import { bytesToText, quote } from "../values/text";
import { isRecord } from "../values/value";
import { sceneName } from "./scene";
import { sceneKey } from "./scene-key";
import { type CapturedScene, FORMAT_VERSION, isCaptured } from "./stored";

/** Throws, with the cause, unless all of it can be read. */
export function readExported(bytes: Uint8Array): CapturedScene[] {
  const text = bytesToText(bytes).trim();
  if (text === "") throw invalid("The file is empty.");
  // Another encoding would garble the names in silence.
  if (text.includes("\uFFFD"))
    throw invalid("The file is not UTF-8 text. Save it as UTF-8, or export the scenes again.");
  let content: unknown;
  try {
    content = JSON.parse(text);
  } catch {
    throw invalid(
      `The file is ${text.startsWith("{") ? "damaged or cut short" : "not JSON"}. Export the scenes again.`,
    );
  }
  if (Array.isArray(content))
    throw invalid("This looks like a Node-RED flow. Choose a file that Export has made here.");
  if (!isRecord(content) || !("version" in content && "scenes" in content))
    throw invalid("The file holds no scenes. Choose a file that Export has made here.");
  const { version, scenes } = content;
  if (version !== FORMAT_VERSION)
    throw invalid(
      `The file has format version ${quote(version)}, and this release reads ${FORMAT_VERSION}. Update the package.`,
    );
  if (!Array.isArray(scenes) || scenes.length === 0) throw invalid("The file holds no scenes.");
  const seen = new Set<string>();
  return scenes.map((scene: unknown, index) => {
    if (!isCaptured(scene)) throw invalid(`Scene ${index + 1} of the file is damaged: it needs a name and a set.`);
    const name = sceneName(scene.name);
    if (seen.has(sceneKey(name))) throw invalid(`The file has the scene ${quote(name)} twice.`);
    seen.add(sceneKey(name));
    return { name, model: scene.model, set: scene.set, ...(scene.units && { units: scene.units }) };
  });
}
