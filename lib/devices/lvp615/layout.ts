import { fieldsOf, type Value, type Values } from "../../values/value";
import type { PipPlace } from "../device";
import { boxOf, FULL_HD, type Layer, type Layout, WHOLE } from "../picture";
import { timingOf } from "./checks";

/** The output's width and height, or full HD while they are not known. */
export function outputSize({ resolution, customResolution }: Values): readonly number[] {
  const timing = timingOf(resolution === "custom" ? customResolution : resolution);
  return timing.length > 0 ? timing.slice(0, 2) : FULL_HD;
}

export function lvpLayout(state: Values): Layout {
  const size = outputSize(state);
  const output = boxOf(state.outputWindow, size) ?? WHOLE;
  const programme: Layer = { role: "programme", input: state.input, signal: state.signal, box: output };
  const layers = [programme];
  if (state.textInput)
    layers.push({
      role: "text",
      input: state.textInput,
      signal: state.pipSignal === false ? false : undefined,
      box: output,
    });
  else if (state.pipInput ?? (state.pip === "pip" && state.mode !== "pipReady")) {
    const { main, sub } = {
      ...fieldsOf(fieldsOf(state.pipLayouts)[Number(state.pipLayout)]),
      ...fieldsOf(state.pipWindows),
    };
    programme.box = boxOf(main, size) ?? output;
    layers.push({ role: "pip", input: state.pipInput, signal: state.pipSignal, box: boxOf(sub, size) });
  }
  return {
    size,
    layers,
    isFrozen: state.freeze === true,
    tags: { preview: state.preview, frozen: state.freeze, busy: state.busy },
  };
}

const layoutIn = (values: Values): Value | undefined => fieldsOf(values.pipWindows).layout ?? values.pipLayout;

export const PIP_PLACE: PipPlace = {
  commands: ["pipLayout", "pipWindows"],
  window: {
    stateKeys: ["resolution", "customResolution", "pipLayouts"],
    get: (values, state) =>
      fieldsOf(values.pipWindows).sub ?? fieldsOf(fieldsOf(state.pipLayouts)[Number(layoutIn(values))]).sub,
    set(values, sub) {
      const layout = values.pipLayout ?? layoutIn(values) ?? 1;
      return { ...values, pipLayout: layout, pipWindows: { ...fieldsOf(values.pipWindows), layout, sub } };
    },
  },
};
