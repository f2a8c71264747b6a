import type { CabinetMap } from "../../lib/devices/picture";
import { type Caption, part } from "./draw-wall";

/** A row for each port. What is missing or hottest has a sign, and not only a colour. */
export function drawCabinets(map: CabinetMap, caption: Caption): HTMLElement {
  const { found, expected, missing, hottest, lowestVoltage, ports, alarms = [] } = map;
  const hotSign = alarms.includes("temperature") ? "▲" : "•";
  const gone = new Set(missing.map(({ port, index }) => `${port} ${index}`));
  const rows = ports.map(({ port, count, hottest: hot }) => {
    const cabinets = Array.from({ length: count }, (_, at) => {
      const kind = gone.has(`${port} ${at + 1}`) ? "missing" : hot === at + 1 ? "hottest" : undefined;
      const cabinet = part("i", kind ? `led-cabinet-${kind}` : "", kind === "missing" ? "✕" : kind ? hotSign : "");
      cabinet.title = `${caption("port")} ${port} · ${at + 1}${kind ? ` · ${caption(kind)}` : ""}`;
      return cabinet;
    });
    return part("div", "led-port", part("span", "", `${caption("port")} ${port}`), part("div", "", ...cabinets));
  });
  const figures = [
    `${caption("cabinets")} ${found}/${expected}`,
    hottest !== undefined && `${caption("hottest")} (${hotSign}) ${hottest} °C`,
    lowestVoltage !== undefined && `${caption("lowestVoltage")} ${lowestVoltage} V`,
  ];
  return part(
    "div",
    ["led-cabinets", ...alarms.map((name) => `led-alarm-${name}`)].join(" "),
    part("div", "led-figures", figures.filter(Boolean).join(" · ")),
    ...rows,
  );
}
