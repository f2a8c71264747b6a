import { MODELS } from "../../../lib/devices/models";
import { parseControls } from "../../../lib/panel/allowed";
import { verdict } from "../shared/form";
import { commandLabel, element, t } from "../shared/text";

/** What a new node has. */
export const VOLUNTEER_CONTROLS = [
  "scenes",
  "go",
  "input",
  "preview",
  "take",
  "brightness",
  "blackout",
  "freeze",
  "release",
  "schedule",
  "history",
];

/** Each box's commands. An overlay's box stands for its input and its place too. */
function boxes(): Map<string, Set<string>> {
  const all = new Map([...VOLUNTEER_CONTROLS, "save"].map((name) => [name, new Set([name])]));
  for (const { commands, pipPlace } of MODELS) {
    const overlays = commands.filter(({ overlay }) => overlay);
    const partsOf = (index: number): string[] => [
      overlays[index]?.overlay?.input ?? "",
      ...((index === 0 && pipPlace?.commands) || []),
    ];
    const parts = overlays.flatMap((_overlay, index) => partsOf(index));
    for (const command of commands.filter(({ name, look }) => look && !parts.includes(name))) {
      const own = command.overlay ? partsOf(overlays.indexOf(command)) : [];
      all.set(command.name, new Set([...(all.get(command.name) ?? [command.name]), ...own]));
    }
  }
  return all;
}

/** Gives what is to be done on saving. What comes from the environment, and names with no box, stay as they are. */
export function editControls(node: EditorNode): () => void {
  let names: string[] | undefined;
  const isReadable = verdict(() => ({ names } = parseControls(node.controls))) === true;
  const chosen = new Set(names);
  const [everything, place] = [$("#led-all-controls"), $("#led-controls")];
  let isEdited = false;
  place.closest(".form-row").toggle(isReadable);
  for (const [name, commands] of boxes()) {
    const isTicked = (names ?? VOLUNTEER_CONTROLS).includes(name);
    const box = element("input")
      .attr({ type: "checkbox", id: `led-control-${name}` })
      .prop("checked", isTicked);
    if (isTicked && !names) chosen.add(name);
    box.on("change", () => {
      isEdited = true;
      for (const command of commands) chosen[box.is(":checked") ? "add" : "delete"](command);
    });
    const label = t(`control.${name}`, { defaultValue: commandLabel(name) });
    place.append(element("label").append(box, element("span", "", label)));
  }
  place.toggle(names !== undefined);
  everything.prop("checked", names === undefined).on("change", () => {
    isEdited = true;
    place.toggle(!everything.is(":checked"));
  });
  return () => void (isEdited && (node.controls = everything.is(":checked") ? "" : [...chosen]));
}
