import type { Model } from "./device";
import { LBM808 } from "./lbm808/catalogue";
import { withLimit } from "./limit";
import { LVP615 } from "./lvp615/catalogue";
import { NOVASTAR_MODELS } from "./novastar/catalogue";
import { OVP_MODELS } from "./ovp/catalogue";

/** Catalogues only, without drivers: the editor bundles this. */
export const MODELS: readonly Model[] = [...OVP_MODELS, LVP615, LBM808, ...NOVASTAR_MODELS].map(withLimit);

/** The first model of each family. */
export const FAMILIES: readonly Model[] = MODELS.filter(
  (model) => MODELS.find((other) => other.family === model.family) === model,
);
