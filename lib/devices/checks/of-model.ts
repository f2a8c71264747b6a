import { join } from "node:path";
import type { Model } from "../device";
import { ofFamily } from "../family-files";
import type { UnitCheck } from "./unit-check";

export const checksOfFamily = (model: Model): readonly UnitCheck[] =>
  ofFamily<{ checks: readonly UnitCheck[] }>(model, join(__dirname, ".."), "unit-checks").checks;

/** In the order in which they run. */
export const checksOf = (model: Model): UnitCheck[] =>
  checksOfFamily(model).filter((check) => check.appliesTo?.(model) ?? true);
