// A picture of the wall, drawn from a unit's state.
import { timingOf } from "../../../lib/devices/lvp615/checks";
import { fieldsOf, type Value, type Values } from "../../../lib/values/value";
import { element, t, textOf } from "../shared/text";

/** Left, top, width and height, in percent of the output. */
type Box = readonly [number, number, number, number];

const WHOLE: Box = [0, 0, 100, 100];
const FULL_HD = [1920, 1080];

/** A colour for each kind of socket, and a shade of it for each number. */
const HUES: Readonly<Record<string, number>> = {
  HDMI: 210,
  DVI: 330,
  DP: 150,
  VGA: 30,
  EXT: 265,
  SDI: 265,
  V: 60,
  CVBS: 60,
  YPBPR: 0,
  USB: 100,
};

function hueOf(input: string): number {
  const [, kind = "", number = "1"] = /^(\D+)(\d)?/.exec(input) ?? [];
  return (HUES[kind] ?? 200) + 25 * (Number(number) - 1);
}

function picture(
  role: string,
  input: Value | undefined,
  signal: Value | undefined,
  [left, top, width, height]: Box,
): JQuery {
  const name = textOf(input) || "?";
  return element("div", `led-picture led-${role}`)
    .toggleClass("led-no-signal", signal === false)
    .css({ left: `${left}%`, top: `${top}%`, width: `${width}%`, height: `${height}%`, "--hue": hueOf(name) })
    .append(element("b", "", name), element("small", "", signal === false ? t("wall.noSignal") : textOf(signal)));
}

function boxOf(rectangle: Value | undefined, [outputWidth = 1, outputHeight = 1]: readonly number[]): Box | undefined {
  if (!rectangle) return undefined;
  const { x, y, width, height } = fieldsOf(rectangle);
  return [
    (100 * Number(x)) / outputWidth,
    (100 * Number(y)) / outputHeight,
    (100 * Number(width)) / outputWidth,
    (100 * Number(height)) / outputHeight,
  ];
}

function picturesOf(state: Values, size: readonly number[]): JQuery[] {
  const programme = (box: Box): JQuery => picture("programme", state.input, state.signal, box);
  const second = (box: Box): JQuery => picture("pip", state.pipInput, state.pipSignal, box);
  const output = boxOf(state.outputWindow, size) ?? (state.aspect === "4:3" ? [12.5, 0, 75, 100] : WHOLE);
  if (state.pip === "pop") return [programme([0, 25, 50, 50]), second([50, 25, 50, 50])];
  if (state.textInput)
    return [
      programme(output),
      picture("text", `${t("wall.text")} ${textOf(state.textInput)}`, state.pipSignal === false ? false : "", output),
    ];
  if (state.pip !== "pip" || state.mode === "pipReady") return [programme(output)];

  const { main, sub } = fieldsOf(fieldsOf(state.pipLayouts)[textOf(state.pipLayout)]);
  const place = boxOf(sub, size) ?? (state.pipPosition === "bottom-right" ? [67, 65, 30, 30] : undefined);
  // Where the unit does not tell the place, none is made up.
  const pip = place
    ? second(place)
    : picture("pip led-unplaced", state.pipInput, t("wall.placeUnknown"), [35, 62, 30, 34]);
  return [programme(boxOf(main, size) ?? output), pip];
}

function tagsOf(state: Values): JQuery[] {
  const tag = (name: string, value: Value | undefined): JQuery[] =>
    value === undefined || value === null || value === false
      ? []
      : [
          element(
            "span",
            `led-tag led-tag-${name}`,
            `${t(`wall.${name}`)} ${value === true ? "" : textOf(value)}`.trim(),
          ),
        ];
  return [
    ...tag("preview", state.preview),
    ...tag("frozen", state.freeze),
    ...tag("busy", state.busy),
    ...tag("brightness", state.brightness),
    ...tag("userMode", state.userMode),
    ...tag("window2", state.input2),
    ...tag("muted", state.mute),
    ...tag("notRead", state.online && !state.readBack),
  ];
}

export function drawWall(state: Values, problem: string | undefined): JQuery[] {
  const timing = timingOf(state.resolution === "custom" ? state.customResolution : state.resolution);
  const size = timing.length > 0 ? timing : FULL_HD;
  const ratio = (size[0] ?? 1) / (size[1] ?? 1);
  const wall = element("div", "led-wall")
    .css({ aspectRatio: String(ratio), maxWidth: `${Math.round(190 * ratio)}px` })
    .toggleClass("led-frozen", state.freeze === true);
  const cover = (kind: string, detail = ""): JQuery =>
    element("div", `led-cover led-${kind}`).append(element("b", "", t(`wall.${kind}`)), element("small", "", detail));

  if (!state.online) wall.append(cover(problem ? "offline" : "connecting", problem));
  else if (state.blackout === true) wall.append(cover("blackout"));
  else {
    const share = typeof state.brightness === "number" ? state.brightness / (Number(state.brightnessMax) || 100) : 1;
    wall.css("--light", `${Math.round(10 + 35 * share)}%`).append(picturesOf(state, size));
  }
  return [wall, element("div", "led-tags").append(tagsOf(state))];
}
