// Draws a wall, for the sidebar, the scene editor and the operator's panel.
import type { Box, Layer, Picture } from "../../lib/devices/picture";

/** A caption from the locale's "wall" section. */
export type Caption = (key: string) => string;

/** What stands in for the picture. */
export interface Cover {
  kind: "offline" | "connecting";
  detail?: string;
}

/** Where a window goes whose place the unit does not tell. It is drawn dashed. */
const UNPLACED: Box = [35, 62, 30, 34];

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

function hueOf(input: unknown): number {
  const [, kind = "", number = "1"] = /^(\D+)(\d)?/.exec(typeof input === "string" ? input : "") ?? [];
  return (HUES[kind] ?? 200) + 25 * (Number(number) - 1);
}

export function part(tag: string, className: string, ...content: (HTMLElement | string)[]): HTMLElement {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...content);
  return element;
}

export function placeAt(element: HTMLElement, [left, top, width, height]: Box): void {
  Object.assign(element.style, { left: `${left}%`, top: `${top}%`, width: `${width}%`, height: `${height}%` });
}

function drawLayer({ role, input, label, signal, box }: Layer, caption: Caption): HTMLElement {
  const name = role === "text" ? `${caption("text")} ${label}` : label || "?";
  const detail =
    signal === false ? caption("noSignal") : !box ? caption("placeUnknown") : typeof signal === "string" ? signal : "";
  const element = part("div", `led-picture led-${role}`, part("b", "", name), part("small", "", detail));
  element.classList.toggle("led-no-signal", signal === false);
  element.classList.toggle("led-unplaced", !box);
  element.style.setProperty("--hue", String(hueOf(input)));
  placeAt(element, box ?? UNPLACED);
  return element;
}

export function drawWall(picture: Picture, caption: Caption, cover?: Cover): HTMLElement {
  const wall = part("div", picture.isFrozen ? "led-wall led-frozen" : "led-wall");
  const kind = cover?.kind ?? (picture.isBlack ? "blackout" : undefined);
  wall.style.setProperty("--ratio", String(picture.ratio));
  wall.style.setProperty("--light", `${Math.round(12 + 16 * picture.light)}%`);
  if (kind)
    wall.append(
      part("div", `led-cover led-${kind}`, part("b", "", caption(kind)), part("small", "", cover?.detail ?? "")),
    );
  else wall.append(...picture.layers.map((layer) => drawLayer(layer, caption)));
  return wall;
}

export const drawTags = ({ tags }: Picture, caption: Caption): HTMLElement =>
  part(
    "div",
    "led-tags",
    ...tags.map(({ name, text }) => part("span", `led-tag led-tag-${name}`, `${caption(name)} ${text}`.trim())),
  );

export const coverOf = (isOnline: boolean, problem: string | undefined): Cover | undefined =>
  isOnline ? undefined : { kind: problem ? "offline" : "connecting", detail: problem };
