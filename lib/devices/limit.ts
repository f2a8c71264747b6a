import type { Command, Model } from "./device";

export const LIMIT = "brightnessLimit";

/** The core keeps the limit itself, so every model gets the command and no driver ever sees it. */
export function withLimit(model: Model): Model {
  const { param } = model.commands.find(({ name }) => name === "brightness") ?? {};
  if (param?.type !== "level") return model;
  const limit: Command = {
    name: LIMIT,
    kind: "setting",
    ramps: true,
    notInScenes: true,
    param: { ...param, type: "limit" },
    summary: "The wall is never brighter than this. The level that was asked for comes back when the limit rises.",
  };
  return { ...model, commands: [...model.commands, limit] };
}
