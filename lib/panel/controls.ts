// A model's controls, made from its catalogue and lit from its state.
import { paramInForce } from "../commands/levels";
import { findCommand } from "../commands/parse";
import type { Command, Model } from "../devices/device";
import { LIMIT } from "../devices/limit";
import { FULL_HD } from "../devices/picture";
import { type Choice, choiceLabel, choicesOf } from "../values/param";
import { fieldsOf, only, type Values } from "../values/value";
import type { Allowed } from "./allowed";
import { type Button, type ButtonRow, type Controls, type PipWindow, RECTANGLE, type Slider } from "./api";

const isInput = ({ param }: Command): boolean => param.type === "choice" && param.isInput === true;

class ControlMaker {
  private readonly overlays: Command[];
  private readonly open: Command | undefined;

  constructor(
    private readonly model: Model,
    private readonly state: Values,
    private readonly allowed: Allowed,
  ) {
    this.overlays = model.commands.filter(({ overlay }) => overlay);
    this.open = this.overlays.find(
      ({ name, overlay }) =>
        overlay && (state[overlay.input] !== undefined || (state[name] ?? overlay.off) !== overlay.off),
    );
  }

  make(): Controls {
    const { model, state, allowed } = this;
    const overlayInputs = this.overlays.map(({ overlay }) => overlay?.input);
    const plain = model.commands.filter(
      ({ name, look, madeOf, overlay }) =>
        (look ?? madeOf) && !overlay && name !== "input" && !overlayInputs.includes(name) && allowed.has(name),
    );
    const choices = plain.filter(({ param }) => choicesOf(param).length > 0);
    const isMain = (command: Command): boolean => command.preset ?? isInput(command);
    return {
      programme: this.programme(),
      ...this.swap(),
      pipWindow: this.pipWindow(),
      rows: [
        ...this.overlays.flatMap((overlay) => this.overlayRows(overlay)).flatMap((row) => this.allowedOf(row)),
        ...choices.filter(isMain).map((command) => this.row(command)),
      ],
      moreRows: choices.filter((command) => !isMain(command)).map((command) => this.row(command)),
      switches: plain
        .filter(({ param }) => param.type === "switch")
        .map(({ name, ramps }) => ({
          command: name,
          isOn: typeof state[name] === "boolean" ? state[name] : undefined,
          fades: ramps === true,
        })),
      sliders: plain.flatMap((command) => this.sliders(command)),
    };
  }

  private allows(commands: Values): boolean {
    return Object.keys(commands).every((key) => this.allowed.has(key));
  }

  private allowedOf(row: ButtonRow): ButtonRow[] {
    const buttons = row.buttons.map((button) => ({
      ...button,
      isDisabled: button.isDisabled || !this.allows(button.send),
    }));
    return this.allowed.has(row.command) || row.buttons.some(({ send }) => this.allows(send))
      ? [{ ...row, buttons }]
      : [];
  }

  private programme(): ButtonRow | undefined {
    const command = findCommand(this.model, "input");
    if (!command || !this.allowed.has(command.name)) return undefined;
    return this.row(command, (input) => {
      const overlay = this.overlayWith(input);
      return { send: { input, ...(this.allows(overlay) && overlay) } };
    });
  }

  private pipWindow(): PipWindow | undefined {
    const { model, state } = this;
    const { size = FULL_HD, layers } = model.layout(state);
    const { window, commands } = model.pipPlace ?? {};
    if (!window || !commands || !layers.some(({ role, box }) => role === "pip" && box)) return undefined;
    const send = window.set(only(state, [commands[0]]), RECTANGLE);
    return this.allows(send) ? { size, send } : undefined;
  }

  private row(command: Command, adapt?: (choice: Choice) => Partial<Button>): ButtonRow {
    const { name, param, listedIn, whenAbsent } = command;
    const present = this.state[name];
    const listed = listedIn === undefined ? undefined : this.state[listedIn];
    // A hidden input still gets a button while it is showing, so that the row does not look dead.
    const all = param.type === "choice" ? param.choices : choicesOf(param);
    // The same goes for a named value beside numbers, such as a factory mode.
    const usual = choicesOf(param.type === "number" ? { ...param, names: [] } : param);
    const offered = all.filter((choice) => choice !== whenAbsent && (choice === present || usual.includes(choice)));
    // The sockets that nobody has named are seldom in use.
    const isLabelled = (choice: Choice): number => Number(choiceLabel(param, choice) !== String(choice));
    const buttons = offered
      .toSorted((a, b) => isLabelled(b) - isLabelled(a))
      .map((choice): Button => ({
        label: choiceLabel(param, choice),
        ...(!isInput(command) && { isWord: true }),
        send: { [name]: choice },
        isLit: choice === present,
        // A unit that lists none may simply not tell.
        isDisabled: Array.isArray(listed) && listed.length > 0 && !listed.includes(choice) && choice !== present,
        ...adapt?.(choice),
      }));
    return { command: name, buttons };
  }

  /** An open overlay stays over a new programme, unless that is its own input. */
  private overlayWith(input: Choice): Values {
    const { open, state } = this;
    if (!open?.overlay) return {};
    const shown = state[open.overlay.input];
    return shown === input
      ? { [open.name]: open.overlay.off }
      : { [open.name]: state[open.name], [open.overlay.input]: shown };
  }

  private swap(): Partial<Controls> {
    const { model, state, open, allowed } = this;
    const command = model.commands.find(({ swaps }) => swaps);
    const [preview, fade] = [command?.swaps?.preview, command?.swaps?.fade].map((name) =>
      findCommand(model, name ?? ""),
    );
    if (!command || !preview || !fade) return {};
    const next = this.row(preview, (input) => ({ isDisabled: open !== undefined || input === state.input }));
    // Where the unit never answers, only the operator knows whether there is a preview.
    const isDisabled = state[preview.name] === undefined && state.readBack !== false;
    return {
      ...(allowed.has(preview.name) && { preview: next, previewBlockedBy: open?.name }),
      ...(allowed.has(command.name) && {
        swap: { command: command.name, isDisabled, fadeCommand: fade.name, fades: choicesOf(fade.param) },
      }),
    };
  }

  private overlayRows(command: Command): ButtonRow[] {
    const { state, open } = this;
    const { name, overlay } = command;
    const source = overlay && findCommand(this.model, overlay.input);
    if (!overlay || !source) return [];
    const closeOther = open?.overlay && open !== command ? { [open.name]: open.overlay.off } : {};
    const inputs = this.row(source, (input) => ({
      send: { [overlay.input]: input, ...closeOther },
      isDisabled: input === state.input,
    }));
    const off: Button = {
      label: "off",
      isWord: true,
      send: { [name]: overlay.off },
      isLit: state[name] === overlay.off,
      isDisabled: false,
    };
    const modes = this.row(command);
    const dropsPreview = this.swap().preview?.buttons.find(({ isLit }) => isLit)?.label;
    const rows = modes.buttons.length > 2 ? [modes, inputs] : [{ command: name, buttons: [off, ...inputs.buttons] }];
    return rows.map((row) => ({ ...row, dropsPreview }));
  }

  private sliders(command: Command): Slider[] {
    const { state } = this;
    const param = paramInForce(command, state);
    const present = command.present ? command.present(state) : state[command.name];
    const levels = param.type === "group" ? Object.entries(param.fields) : [[undefined, param] as const];
    return levels.flatMap(([field, level]) => {
      if (level.type !== "level") return [];
      const value = field === undefined ? present : fieldsOf(present)[field];
      const { min, max, step = 1 } = level;
      const isDisabled = command.perInput === true && value === undefined;
      return {
        command: command.name,
        field,
        min,
        max,
        step,
        value: typeof value === "number" ? value : undefined,
        limit: command.name === "brightness" ? (state[LIMIT] as number | undefined) : undefined,
        isDisabled,
      };
    });
  }
}

export const controlsOf = (model: Model, state: Values, allowed: Allowed): Controls =>
  new ControlMaker(model, state, allowed).make();
