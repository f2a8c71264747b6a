import type { FrontPanel, PanelAction, UnitView } from "../../admin/api";
import { drawCabinets } from "../../wall/draw-cabinets";
import { drawAlarms } from "../../wall/draw-history";
import { coverOf, drawTags, drawWall } from "../../wall/draw-wall";
import { button, caption, element, t } from "../shared/text";
import { Part } from "./part";

/** One unit: its wall and, if it is simulated, its front panel. */
export class UnitCard {
  readonly element = element("div", "led-unit");
  private readonly wall = new Part("div", "led-unit-wall");
  private readonly panel = new Part("div", "led-panel");

  constructor(
    address: number,
    isChain: boolean,
    private readonly press: (action: Omit<PanelAction, "address">) => void,
  ) {
    if (isChain) this.element.append(element("div", "led-caption", t("sidebar.address", { address })));
    this.element.attr("data-address", address).append(this.wall.element, this.panel.element);
  }

  show({ state, picture, alarms, problem, panel }: UnitView): void {
    const hasSignal = state.signal !== false;
    this.wall.show([picture, state.online, alarms, problem], () => [
      $(drawWall(picture, caption, coverOf(state.online === true, problem))),
      $(drawTags(picture, caption)),
      $(drawAlarms(alarms, caption)),
      ...(picture.cabinets ? [$(drawCabinets(picture.cabinets, caption))] : []),
    ]);
    this.panel.show([panel, hasSignal], () => (panel ? this.drawPanel(panel, hasSignal) : []));
  }

  private drawPanel(
    { inputs, labels, hasSignalSwitch, isCabinetOut, isUnplugged, isOff }: FrontPanel,
    hasSignal: boolean,
  ): JQuery[] {
    const signal = button(t(hasSignal ? "panel.dropSignal" : "panel.restoreSignal"), () =>
      this.press({ signal: !hasSignal }),
    );
    const cable = button(t(isUnplugged ? "panel.plugCable" : "panel.pullCable"), () =>
      this.press({ cable: isUnplugged }),
    );
    const power = button(t(isOff ? "panel.powerOn" : "panel.powerOff"), () => this.press({ power: isOff }));
    const cabinet = button(t(isCabinetOut ? "panel.mendCabinet" : "panel.loseCabinet"), () =>
      this.press({ cabinet: isCabinetOut }),
    );
    return [
      element("div", "led-caption", t("panel.title")),
      element("div", "led-buttons").append(
        inputs.map((input) => button(labels[input] ?? input, () => this.press({ input })).prop("disabled", isOff)),
      ),
      element("div", "led-buttons").append(
        hasSignalSwitch ? signal : [],
        cable,
        power,
        isCabinetOut === undefined ? [] : cabinet,
      ),
    ];
  }
}
