import { refused } from "../../errors";
import type { Value, Values } from "../../values/value";
import { labelOf, SLOW_COMMAND_MS } from "../common";
import type { Session } from "../session";
import { stageOf, type Step, stepsOf } from "../steps";
import { BROADCAST } from "../thirteen/settings";
import { COMMANDS, type LvpCommand } from "./catalogue";
import { closes, opens, type Overlay, takeTarget } from "./checks";
import { type Client, learn } from "./client";
import { blockedBy, Modes, OFF, ON, openOverlay, SIGNAL_KEYS } from "./modes";

const OVERLAYS = ["pip", "text"] as const;
const SWITCH_MODE_COMMANDS = COMMANDS.filter((command) => command.mode === "switch");

const INPUT = COMMANDS.find(({ name }) => name === "input") as LvpCommand;

/** Nothing but an input, for a unit in switch mode. That needs no plan. */
export const isPlainSwitch = ({ state, purpose }: Session, values: Values): boolean =>
  !purpose.isScene && state.mode === "switch" && values.input !== undefined && Object.keys(values).length === 1;

interface Plan {
  /** The overlay that is open and has to be closed, for good or for a moment. */
  close?: Overlay;
  steps: Step<LvpCommand>[];
  /** True for a bare TAKE, else the input to bring. */
  take?: string | true;
  preview?: string;
  open?: Overlay;
}

/** Decides which moves bring the unit from its mode to what a message asks for, and makes them. */
export class Router {
  /** The unit forgets an overlay's input on closing, or hides it behind the last preview. */
  private readonly lastInput: Partial<Record<Overlay, Value>> = {};

  constructor(private readonly client: Client) {}

  remember(state: Values): void {
    this.lastInput.pip = state.pipInput ?? this.lastInput.pip;
    this.lastInput.text = state.textInput ?? this.lastInput.text;
  }

  /** Throws, before anything is written, where the present mode forbids the message. */
  plan(session: Session, values: Values): Plan {
    const { state } = session;
    const shown = openOverlay(session);
    const hasBeenRead = (name: string, value: Value): boolean => session.hasRead(name) && state[name] === value;
    const target = takeTarget(values);
    const programme = target ?? values.input ?? (values.take ? state.preview : state.input);
    const direct = target !== undefined && target === values.input ? { ...values, input: undefined } : values;
    const steps = stepsOf(SWITCH_MODE_COMMANDS, direct).filter(
      ({ command: { name }, value }) => session.needs(name, value) && !(shown && hasBeenRead(name, value)),
    );
    const isOnProgramme =
      target !== undefined && (direct.input === undefined ? hasBeenRead("input", target) : target === direct.input);
    const take = values.take && !isOnProgramme ? (target ?? true) : undefined;
    const wantsPreview = !values.take && typeof values.preview === "string" && values.preview !== "off";
    const preview =
      wantsPreview && (steps.length > 0 || session.needs("preview", values.preview ?? null))
        ? (values.preview as string)
        : undefined;
    const open = OVERLAYS.find((overlay) => opens(values, overlay));

    for (const key of ["pipInput", "textInput", ...(preview ? ["preview"] : [])]) {
      if (values[key] !== undefined && values[key] === programme) {
        throw refused(
          `${key}: ${programme as string} is on programme, and the second channel cannot show it too. Choose another input.`,
        );
      }
    }
    const obstacle =
      steps[0]?.command.name ?? (take && "TAKE") ?? (preview && "preview") ?? (open === shown ? undefined : open);
    if (session.isOneWay) return { close: obstacle === open ? undefined : open, steps, take, preview, open };
    // An overlay is visible, so it is closed only by a message that names it, or a scene that shows the other one.
    if (shown && obstacle && !closes(values, shown) && open !== shown && !(session.purpose.isScene && open))
      throw blockedBy(shown, obstacle);
    return { close: shown && (obstacle || closes(values, shown)) ? shown : undefined, steps, take, preview, open };
  }

  async route(session: Session, values: Values): Promise<void> {
    const modes = new Modes(this.client, session);
    if (isPlainSwitch(session, values))
      return this.send(session, modes, { command: INPUT, value: values.input ?? null }, values);
    const plan = this.plan(session, values);
    await this.closeOverlays(session, modes, values, plan);
    for (const step of plan.steps) if (step.command.name === "input") await this.send(session, modes, step, values);
    if (plan.take) {
      if (plan.take !== true) await modes.preview(plan.take, true);
      await modes.take(values.fade);
      session.report.addSet({ input: session.state.input, take: true, fade: values.fade });
    }
    for (const step of plan.steps) if (step.command.name !== "input") await this.send(session, modes, step, values);
    if (plan.preview) await modes.preview(plan.preview, false);
    if (values.preview === "off" && session.needs("mode", "switch") && !openOverlay(session))
      await this.exit(session, modes);
    if (plan.preview) session.report.addSet({ preview: plan.preview });
    if (plan.open) await this.openOverlay(session, modes, plan.open, values);
    if (!session.purpose.isScene) session.report.addSet(this.fulfilled(values));
  }

  /** All that the message asked for here, including what was so already. */
  private fulfilled(values: Values): Values {
    const { input, preview, bypass, mosaic, pip, pipInput, text, textInput } = values;
    const previewed = values.take && preview !== "off" ? undefined : preview;
    return { input: takeTarget(values) ?? input, preview: previewed, bypass, mosaic, pip, pipInput, text, textInput };
  }

  private async exit(session: Session, modes: Modes): Promise<void> {
    if (!(await modes.leaveTake(false)) && session.state.mode !== "switch") {
      throw refused("The unit refused to leave TAKE mode. Close any menu on its front panel and try again.");
    }
  }

  private async closeOverlays(session: Session, modes: Modes, values: Values, plan: Plan): Promise<void> {
    for (const overlay of OVERLAYS) {
      // In the other modes it is closed already, and the unit would refuse the frame.
      const mayBeOpen = session.state.mode === "switch" || session.state[overlay] === undefined;
      const asked = closes(values, overlay) && mayBeOpen && session.needs(overlay, OFF[overlay]);
      if (plan.close !== overlay && !asked) continue;
      await modes.close(overlay);
      session.report.addSet({ [overlay]: OFF[overlay] });
    }
  }

  private async openOverlay(session: Session, modes: Modes, overlay: Overlay, values: Values): Promise<void> {
    const key = `${overlay}Input`;
    const last = this.lastInput[overlay];
    const fallback = this.client.wire.address === BROADCAST || last === session.state.input ? undefined : last;
    const input = (values[key] ?? fallback) as string | undefined;
    const isOpen = openOverlay(session) === overlay;
    if (isOpen && (values[key] === undefined || !session.needs(key, input ?? null))) return;
    await modes.open(overlay, input);
    this.remember(session.state);
    session.report.addSet({ [overlay]: ON[overlay], [key]: input });
  }

  private async send(
    session: Session,
    modes: Modes,
    { command, value }: Step<LvpCommand>,
    values: Values,
  ): Promise<void> {
    const { name } = command;
    const isInput = name === "input";
    const changesInput = isInput && session.state.input !== value;
    const how = {
      stage: stageOf(COMMANDS, { command, value }),
      resend: !command.once,
      extraMs: isInput ? Number(values.fade ?? 0) * 1000 : command.slow && SLOW_COMMAND_MS,
      affects: isInput ? [name, ...SIGNAL_KEYS] : [name],
      isInForce: isInput
        ? this.client.checkOfInput(session, name, value as string)
        : () => session.shows({ [name]: value }),
    };
    for (const content of command.encode?.(value, { values, state: session.state, password: [] }) ?? []) {
      await modes.inSwitchMode(labelOf(name, value), content, command.hint, how);
    }
    if (command.kind === "setting") learn(session, { [name]: value, ...(isInput && { fade: values.fade ?? 0 }) });
    if (changesInput) modes.signalsChanged();
    session.report.addSet({ [name]: value, fade: isInput ? values.fade : undefined });
    if (isInput) await this.client.identify(session, name, value);
  }
}
