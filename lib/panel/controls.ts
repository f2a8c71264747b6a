// A model's controls, made from its catalogue and lit from its state.
import { paramInForce } from "../commands/levels";
import { findCommand } from "../commands/parse";
import type { Command, Model } from "../devices/device";
import { type Choice, choiceLabel, choicesOf } from "../values/param";
import { fieldsOf, type Values } from "../values/value";
import type { Button, ButtonRow, Controls, Slider, Swap } from "./api";

const isInput = ({ param }: Command): boolean => param.type === "choice" && param.isInput === true;

class ControlMaker {
  private readonly overlays: Command[];
  private readonly open: Command | undefined;

  constructor(
    private readonly model: Model,
    private readonly state: Values,
  ) {
    this.overlays = model.commands.filter(({ overlay }) => overlay);
    this.open = this.overlays.find(
      ({ name, overlay }) =>
        overlay && (state[overlay.input] !== undefined || (state[name] ?? overlay.off) !== overlay.off),
    );
  }

  make(): Controls {
    const { model, state } = this;
    const overlayInputs = this.overlays.map(({ overlay }) => overlay?.input);
    const plain = model.commands.filter(
      ({ name, look, madeOf, overlay }) =>
        (look ?? madeOf) && !overlay && name !== "input" && !overlayInputs.includes(name),
    );
    const choices = plain.filter(({ param }) => choicesOf(param).length > 0);
    const isMain = (command: Command): boolean => command.preset ?? isInput(command);
    return {
      programme: this.row(this.command("input"), (input) => ({ send: { input, ...this.overlayWith(input) } })),
      swap: this.swap(),
      rows: [
        ...this.overlays.flatMap((overlay) => this.overlayRows(overlay)),
        ...choices.filter(isMain).map((command) => this.row(command)),
      ],
      moreRows: choices.filter((command) => !isMain(command)).map((command) => this.row(command)),
      switches: plain
        .filter(({ param }) => param.type === "switch")
        .map(({ name }) => ({ command: name, isOn: typeof state[name] === "boolean" ? state[name] : undefined })),
      sliders: plain.flatMap((command) => this.sliders(command)),
    };
  }

  private command(name: string): Command {
    return findCommand(this.model, name) as Command;
  }

  private row({ name, param, listedIn, whenAbsent }: Command, adapt?: (choice: Choice) => Partial<Button>): ButtonRow {
    const present = this.state[name];
    const listed = listedIn === undefined ? undefined : this.state[listedIn];
    // A hidden input still gets a button while it is showing, so that the row does not look dead.
    const all = param.type === "choice" ? param.choices : choicesOf(param);
    const offered = all.filter(
      (choice) => choice !== whenAbsent && (choice === present || choicesOf(param).includes(choice)),
    );
    const buttons = offered.map((choice): Button => ({
      label: choiceLabel(param, choice),
      ...(!isInput(this.command(name)) && { isWord: true }),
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

  private swap(): Swap | undefined {
    const { state, open } = this;
    const command = this.model.commands.find(({ swaps }) => swaps);
    if (!command?.swaps) return undefined;
    const { preview, fade } = command.swaps;
    return {
      command: command.name,
      next: this.row(this.command(preview), (input) => ({ isDisabled: open !== undefined || input === state.input })),
      // Where the unit never answers, only the operator knows whether there is a preview.
      isDisabled: state[preview] === undefined && state.readBack !== false,
      blockedBy: open?.name,
      fadeCommand: fade,
      fades: choicesOf(this.command(fade).param),
    };
  }

  private overlayRows(command: Command): ButtonRow[] {
    const { state, open } = this;
    const { name, overlay } = command;
    if (!overlay) return [];
    const closeOther = open?.overlay && open !== command ? { [open.name]: open.overlay.off } : {};
    const inputs = this.row(this.command(overlay.input), (input) => ({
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
    return modes.buttons.length > 2 ? [modes, inputs] : [{ command: name, buttons: [off, ...inputs.buttons] }];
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
        isDisabled,
      };
    });
  }
}

export const controlsOf = (model: Model, state: Values): Controls => new ControlMaker(model, state).make();
