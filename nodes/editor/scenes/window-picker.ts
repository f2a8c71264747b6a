import { FULL_HD, type Picture } from "../../../lib/devices/picture";
import { drawWall } from "../../wall/draw-wall";
import { button, caption, element, t } from "../shared/text";

export type Rectangle = Record<"x" | "y" | "width" | "height", number>;

const CORNERS = { topLeft: "↖", topRight: "↗", bottomLeft: "↙", bottomRight: "↘" };
const SIDES = ["x", "y", "width", "height"] as const;
/** Shares of the output's width. */
const MARGIN = 0.025;
const FIRST_SIZE = 0.3;
const SMALLEST = 0.05;

const within = (value: number, min: number, max: number): number => Math.round(Math.min(Math.max(value, min), max));

export function inCorner(
  corner: string,
  [outputWidth = 0, outputHeight = 0]: readonly number[],
  present?: Rectangle,
): Rectangle {
  const { width = Math.round(outputWidth * FIRST_SIZE), height = Math.round(outputHeight * FIRST_SIZE) } =
    present ?? {};
  const margin = outputWidth * MARGIN;
  return {
    x: within(corner.endsWith("Left") ? margin : outputWidth - width - margin, 0, outputWidth - width),
    y: within(corner.startsWith("top") ? margin : outputHeight - height - margin, 0, outputHeight - height),
    width,
    height,
  };
}

/** A wall on which the PIP's window is dragged and sized, with corner presets and its numbers beside it. */
export class WindowPicker {
  readonly element = element("div", "led-picker");
  private readonly stage = element("div", "led-picker-wall");
  private readonly numbers = SIDES.map((side) => element("input").attr({ type: "number", min: 0, "data-field": side }));
  private readonly sizeText = element("div", "led-summary");
  private size: readonly number[] = FULL_HD;
  private rectangle: Rectangle | undefined;

  constructor(private readonly onChange: (rectangle: Rectangle) => void) {
    const corners = Object.entries(CORNERS).map(([corner, arrow]) =>
      button(arrow, () => onChange(inCorner(corner, this.size, this.rectangle))).attr({
        title: t(`corner.${corner}`),
        "aria-label": t(`corner.${corner}`),
      }),
    );
    const fields = SIDES.map((side, index) =>
      element("label", "led-field").append(element("span", "", t(`field.${side}`)), this.numbers[index] ?? $()),
    );
    for (const [index, side] of SIDES.entries()) {
      this.numbers[index]?.on("input", ({ target }) => {
        if ($(target).val() !== "") onChange({ ...this.present, [side]: Number($(target).val()) });
      });
    }
    this.stage.on("pointerdown", (event) => this.drag(event.originalEvent as PointerEvent));
    this.element.append(
      this.stage,
      element("div", "led-picker-side").append(
        element("div", "led-corners").append(corners),
        element("div", "led-numbers").append(fields),
        this.sizeText,
      ),
    );
  }

  private get present(): Rectangle {
    return this.rectangle ?? inCorner("bottomRight", this.size);
  }

  show(picture: Picture, size: readonly number[], rectangle: Rectangle | undefined): void {
    [this.size, this.rectangle] = [size, rectangle];
    this.stage.empty().append(drawWall({ ...picture, isBlack: false }, caption));
    this.stage.find(".led-pip").append(element("i", "led-picker-handle"));
    this.sizeText.text(t("hint.outputSize", { size: size.join(" × ") }));
    for (const [index, side] of SIDES.entries())
      if (!this.numbers[index]?.is(":focus")) this.numbers[index]?.val(rectangle?.[side] ?? "");
  }

  /** The handle sizes the window and keeps its shape; with Shift, the shape is free. */
  private drag(down: PointerEvent): void {
    const grabbed = $(down.target as HTMLElement);
    const [stage] = this.stage;
    if (!stage || grabbed.closest(".led-pip").length === 0) return;
    const [outputWidth = 0, outputHeight = 0] = this.size;
    const scale = outputWidth / (stage.firstElementChild?.clientWidth ?? 1);
    const start = this.present;
    const { x, y, width, height } = start;
    const ended = new AbortController();
    const move = ({ clientX, clientY, shiftKey }: PointerEvent): void => {
      const [dx, dy] = [(clientX - down.clientX) * scale, (clientY - down.clientY) * scale];
      if (!grabbed.is(".led-picker-handle"))
        return this.onChange({
          ...start,
          x: within(x + dx, 0, outputWidth - width),
          y: within(y + dy, 0, outputHeight - height),
        });
      const widest = Math.min(outputWidth - x, shiftKey ? Infinity : ((outputHeight - y) * width) / height);
      const newWidth = within(width + dx, outputWidth * SMALLEST, widest);
      const newHeight = within(
        shiftKey ? height + dy : (newWidth * height) / width,
        outputHeight * SMALLEST,
        outputHeight - y,
      );
      this.onChange({ ...start, width: newWidth, height: newHeight });
    };
    down.preventDefault();
    stage.setPointerCapture(down.pointerId);
    stage.addEventListener("pointermove", move, ended);
    stage.addEventListener("lostpointercapture", () => ended.abort(), ended);
  }
}
