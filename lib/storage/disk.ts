// What the package's files need of the disk. On Windows a scanner or a backup holds a file for a moment.
import { readFileSync } from "node:fs";
import { mkdir, open, readFile, rename, rm } from "node:fs/promises";
import { dirname } from "node:path";
import { messageOf } from "../errors";

const PASSING_ERRORS = ["EPERM", "EBUSY", "EACCES", "EAGAIN", "EMFILE", "ENFILE", "EIO"];
const PAUSES_MS = [10, 30, 90];

const REASONS: Readonly<Record<string, string>> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk is full",
  EROFS: "the disk is read-only",
  EACCES: "there is no permission to write",
  EPERM: "there is no permission to write",
};

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? "";
export const isMissing = (error: unknown): boolean => ["ENOENT", "ENOTDIR"].includes(codeOf(error));
export const mayPass = (error: unknown): boolean => PASSING_ERRORS.includes(codeOf(error));

/** Why a write has failed, in an installer's words. */
export const reasonOf = (error: unknown, path: string): string =>
  `${REASONS[codeOf(error)] ?? messageOf(error)} (${dirname(path)})`;

async function patiently<T>(attempt: () => Promise<T>): Promise<T> {
  for (const ms of PAUSES_MS) {
    try {
      return await attempt();
    } catch (error) {
      if (!mayPass(error)) throw error;
      await new Promise((resolve) => setTimeout(resolve, ms));
    }
  }
  return attempt();
}

export const readText = (path: string): Promise<string> => patiently(() => readFile(path, "utf8"));

/** For a node's start, which cannot wait for a promise. */
export function readTextNow(path: string): string {
  for (const ms of PAUSES_MS) {
    try {
      return readFileSync(path, "utf8");
    } catch (error) {
      if (!mayPass(error)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
    }
  }
  return readFileSync(path, "utf8");
}

/** Makes a rename last. Windows cannot open a folder, and does not need to. */
export async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, "r").catch(() => undefined);
  await folder?.sync().catch(() => undefined);
  await folder?.close();
}

export async function makeFolder(path: string): Promise<void> {
  if (await mkdir(path, { recursive: true })) await syncFolder(dirname(path));
}

export const remove = (path: string): Promise<void> => rm(path, { force: true }).catch(() => undefined);

/** Written beside its place and then renamed, so that a cut leaves the old file or the new. */
export async function replace(path: string, text: string): Promise<void> {
  const draft = `${path}.tmp`;
  try {
    const file = await open(draft, "w", 0o600);
    await file
      .writeFile(text)
      .then(() => file.sync())
      .finally(() => file.close());
    await patiently(() => rename(draft, path));
  } catch (error) {
    await remove(draft);
    throw error;
  }
  await syncFolder(dirname(path));
}
