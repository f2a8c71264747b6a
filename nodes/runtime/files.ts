import { join } from "node:path";
import type { NodeAPI } from "node-red";
import { Folder } from "../../lib/storage/folder";

const folders = new Map<string, Folder>();

/** The package's folder in the user directory. An application that embeds Node-RED may have none. */
export function folderOf({ settings, log }: NodeAPI): Folder | undefined {
  const { userDir, readOnly } = settings as { userDir?: string; readOnly?: boolean };
  if (!userDir) return undefined;
  const ban = readOnly ? "readOnly is set in settings.js" : undefined;
  const warn = (text: string): void => log.warn(`[led-processors] ${text}`);
  if (!folders.has(userDir)) folders.set(userDir, new Folder(join(userDir, "led-processors"), warn, ban));
  return folders.get(userDir);
}
