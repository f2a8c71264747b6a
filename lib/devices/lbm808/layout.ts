import type { Values } from "../../values/value";
import { type Layer, type Layout, WHOLE } from "../picture";

export function lbmLayout({ input, pip, pipInput, pipPosition, aspect }: Values): Layout {
  const isBeside = pip === "pop";
  const layers: Layer[] = [
    { role: "programme", input, box: isBeside ? [0, 25, 50, 50] : aspect === "4:3" ? [12.5, 0, 75, 100] : WHOLE },
  ];
  if (isBeside) layers.push({ role: "pip", input: pipInput, box: [50, 25, 50, 50] });
  else if (pip === "pip" || pipInput)
    layers.push({ role: "pip", input: pipInput, box: pipPosition === "bottom-right" ? [67, 65, 30, 30] : undefined });
  return { layers };
}
