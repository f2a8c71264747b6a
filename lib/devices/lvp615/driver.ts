import { invalid, refused } from "../../errors";
import { ThirteenDecoder } from "../../protocol/thirteen";
import type { AskedValues } from "../../values/relative";
import { fieldsOf, unknown, type Value, type Values, without } from "../../values/value";
import { labelOf, SLOW_COMMAND_MS } from "../common";
import type { Device, Driver, Page, WireSettings } from "../device";
import type { Session } from "../session";
import { commandsOf, stageOf, type Step, stepsOf } from "../steps";
import { ThirteenWire } from "../thirteen/wire";
import { COMMANDS, type LvpCommand } from "./catalogue";
import { checkWindows, setsCustom, takeTarget } from "./checks";
import { Client, learn, probeOf } from "./client";
import { SATURATION_INPUTS, TYPE } from "./codes";
import { clockText, passwordBytes } from "./encode";
import { Modes } from "./modes";
import { PAGES, withWindows } from "./pages";
import { isPlainSwitch, Router } from "./routing";
import { Service } from "./service";

const RARELY_READ = PAGES.filter((page) => page.rate === "rare").flatMap((page) => page.keys);

/** How the state changes when a setting is acknowledged. */
function stateAfter(name: string, value: Value, state: Values): Values {
  if (name === "pipWindows") return withWindows(state, Number(fieldsOf(value).layout), fieldsOf(value));
  if (name !== "saturation" && name !== "saturationByInput") return { [name]: value };
  const change = name === "saturation" ? { [state.input as string]: value } : fieldsOf(value);
  return { saturationByInput: { ...fieldsOf(state.saturationByInput), ...change } };
}

class LvpDriver implements Driver {
  readonly pages = PAGES;
  private readonly client: Client;
  private readonly router: Router;
  private readonly service: Service;

  constructor(address: number, settings: WireSettings, learnt: Values) {
    this.client = new Client(new ThirteenWire(TYPE, address, settings), learnt);
    this.router = new Router(this.client);
    this.service = new Service(this.client, settings.extras.password as string);
  }

  reset(): void {
    this.client.reset();
  }

  forgetLearnt(): void {
    this.client.takeMode.isObserved = false;
    this.client.reset();
  }

  async readPage(session: Session, page: Page, optional: boolean): Promise<boolean> {
    const bytes = await this.client.refresh(session, page.id, { optional });
    this.router.remember(session.state);
    return bytes !== undefined;
  }

  async prepare(session: Session, given: Values, asked: AskedValues): Promise<Values> {
    const isReady = session.state.busy !== true && this.client.inputCodes.table && !session.purpose.isInGroup;
    if (isReady && isPlainSwitch(session, given)) return given;
    const has = (name: string): boolean => given[name] !== undefined;
    const commands = commandsOf(COMMANDS, given);
    const isRouted = commands.some((command) => command.mode);
    if (given.raw) this.service.checkRaw(session, given.raw);
    // In switch mode a plain switch is simply tried, since a refusal shows that the mode has changed.
    const dependsOnMode =
      isRouted &&
      (session.state.mode !== "switch" ||
        !this.client.inputCodes.table ||
        commands.some((command) => command.mode === "walk"));
    // In a group that would come too late. A cut or a TAKE alone may rest on a reading of the last second.
    const isOneFrame =
      isRouted &&
      commands.every(({ name }) => ["input", "take", "fade"].includes(name)) &&
      !(has("input") && has("take"));
    if (session.purpose.isInGroup && isOneFrame && this.client.inputCodes.table)
      await session.readings.readFresh(["mode", "input"]);
    // A refusal that comes after the wall has gone black would show as a flash.
    const goesBlackFirst = given.blackout === true || given.brightness === 0;
    if (isRouted && goesBlackFirst && !dependsOnMode && !session.purpose.isInGroup)
      await session.readings.readFresh(["mode", "input"]);
    if (
      dependsOnMode ||
      (session.purpose.isInGroup && isRouted) ||
      has("saturation") ||
      has("pipWindows") ||
      session.state.busy === true
    )
      await session.read(["mode"]);
    if (session.state.busy === true && commands.some((command) => command.kind !== "query"))
      await this.client.settle(session);

    // What goes on in TAKE mode finds out by a refusal, and keeps its preview.
    const staysInTake = session.state.mode === "take" && (has("take") || (has("preview") && given.preview !== "off"));
    if (isRouted && !staysInTake) await new Modes(this.client, session).unmaskTake();

    const values = this.withLayout(await this.withResolution(session, given), session.state);
    if (has("saturation")) this.checkSaturation(session, values);
    if (isRouted) this.router.plan(session, values);
    const hasNoPreview = session.state.mode === "switch" && !this.client.takeMode.looksLikeSwitchMode;
    if (session.purpose.isInGroup && values.take && takeTarget(values) === undefined && hasNoPreview)
      throw refused("TAKE: nothing is on preview; send a preview input first.");
    return has("textKey") ? this.withTextKey(session, values, Object.keys(asked.textKey ?? {})) : values;
  }

  async apply(session: Session, values: Values): Promise<void> {
    let routed = false;
    for (const step of stepsOf(COMMANDS, values)) {
      if (step.command.mode) {
        if (!routed) await this.router.route(session, values);
        routed = true;
      } else if (!(await this.service.run(session, step)) && session.needs(step.command.name, step.value)) {
        await this.set(session, step, values);
      }
    }
  }

  async beforeCapture(session: Session): Promise<void> {
    await new Modes(this.client, session).unmaskTake();
    const { input, mode, pipInput, textInput } = session.state;
    const isOverlayUnnamed = (mode === "pip" || mode === "text") && (pipInput ?? textInput) === undefined;
    if (!session.hasRead("input") || (input !== undefined && !isOverlayUnnamed)) return;
    throw invalid(
      "There is nothing safe to capture yet: the unit's code for its input could mean either of two. Send it the input that it is showing once, which settles that.",
    );
  }

  traits(): Values {
    const { inputCodes, takeMode, textKeyOrder } = this.client;
    return { inputCodes: inputCodes.table, takeModeCode: takeMode.code, textKeyReadsAsWritten: textKeyOrder.isSwapped };
  }

  private async withResolution(session: Session, values: Values): Promise<Values> {
    const hasWindows = values.outputWindow !== undefined || values.pipWindows !== undefined;
    if (!hasWindows && values.customResolution === undefined) return values;
    await session.read(["resolution", "customResolution"]);
    checkWindows(values, session.state);
    if (setsCustom(values)) return session.state.resolution === "custom" ? values : { ...values, resolution: "custom" };
    if (values.customResolution === undefined || values.customResolution === session.state.customResolution) {
      return without(values, ["customResolution"]);
    }
    throw invalid(
      `customResolution can be set only while it is in use, but resolution is ${values.resolution as string}. Allowed with it: "custom".`,
    );
  }

  private async withTextKey(session: Session, values: Values, givenFields: readonly string[]): Promise<Values> {
    const { textKeyOrder } = this.client;
    const keepsOne = !givenFields.includes("green") || !givenFields.includes("blue");
    if (!keepsOne || !textKeyOrder.isOpenFor(session.state.textKey)) return values;
    const before = await textKeyOrder.learnFrom(session, async (textKey) => {
      for (const step of stepsOf(COMMANDS, { textKey })) await this.set(session, step, values);
    });
    const given = Object.entries(fieldsOf(values.textKey)).filter(([name]) => givenFields.includes(name));
    return { ...values, textKey: { ...before, ...Object.fromEntries(given) } };
  }

  private withLayout(values: Values, state: Values): Values {
    if (values.pipWindows === undefined) return values;
    const windows = fieldsOf(values.pipWindows);
    const layout = windows.layout ?? values.pipLayout ?? state.pipLayout;
    if (typeof layout !== "number" || layout > 3)
      throw invalid("pipWindows: the present layout cannot be set or is not known. Add layout: 1, 2 or 3.");
    return { ...values, pipWindows: { layout, ...windows } };
  }

  private checkSaturation({ state }: Session, values: Values): void {
    const input = takeTarget(values) ?? values.input ?? (values.take ? state.preview : state.input);
    if (typeof input !== "string")
      throw invalid("saturation: the programme input is not known. Name the input with saturationByInput.");
    if (!SATURATION_INPUTS.includes(input)) {
      throw refused(`saturation: the programme input ${input} has none. Allowed on: ${SATURATION_INPUTS.join(", ")}.`);
    }
  }

  private async set(session: Session, step: Step<LvpCommand>, values: Values): Promise<void> {
    const { command } = step;
    const { name, secret, disturbs = [] } = command;
    const value = name === "clock" ? clockText(step.value) : step.value;
    const { textKeyOrder } = this.client;
    const isKey = name === "textKey";
    const isSetting = command.kind === "setting";
    const change = isSetting ? stateAfter(name, value, session.state) : {};
    const disturbed = session.state[name] === value ? [] : disturbs;
    const affects = [name, ...Object.keys(change), ...disturbed];
    const context = { values, state: session.state, password: passwordBytes(this.service.password) };
    const frames = (command.split?.(value) ?? [value]).flatMap((part) =>
      (command.encode?.(part, context) ?? []).map((content) => ({ content, part })),
    );
    for (const [index, { content, part }] of frames.entries()) {
      await this.client.write(session, labelOf(name, value), content, command.hint, {
        secret,
        resend: !command.once,
        extraMs: command.slow && SLOW_COMMAND_MS,
        stage: stageOf(COMMANDS, step),
        affects,
        isInForce: () => (isKey ? textKeyOrder.check(session, part) : session.shows({ [name]: part })),
      });
      if (index < frames.length - 1) {
        session.report.addSet({ [name]: `${index + 1} of its ${frames.length} frames` });
        session.recheck([name]);
      }
    }
    if (isKey && textKeyOrder.isOpenFor(value)) await textKeyOrder.check(session, value);
    learn(session, { ...unknown(disturbed), ...(isSetting && stateAfter(name, value, session.state)) });
    session.recheck([name, ...disturbed].filter((key) => RARELY_READ.includes(key)));
    session.report.addSet({ [name]: value });
  }
}

export const device: Device = {
  readsAssumed: false,
  decoder: (addresses) => new ThirteenDecoder(TYPE, (address) => addresses.has(address)),
  driver: (_model, address, settings, learnt) => new LvpDriver(address, settings, learnt),
  probe: (address, settings) => probeOf(new ThirteenWire(TYPE, address, settings)),
};
