import { createRequire } from "node:module";
import { join } from "node:path";
import type { Model } from "./device";

const load = createRequire(__filename);

/** A file in the folder that is named after a model's family, so that `models.ts` is the only list of them. */
export const ofFamily = <T>({ family }: Model, folder: string, file: string): T =>
  load(join(folder, family.toLowerCase(), file)) as T;
