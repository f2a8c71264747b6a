import { type LedError, refused } from "../../errors";
import type { Value } from "../../values/value";
import { codeOf } from "../common";
import { type Session, Stage, type Write, type Written } from "../session";
import { OVERLAY_OFF } from "./assumptions";
import type { Overlay } from "./checks";
import { type Client, learn, refusal } from "./client";
import { INPUTS, OPCODE } from "./codes";
import { fadeCode } from "./encode";
import { subCodeOf } from "./input-codes";
import { inMode, MODE_KEYS } from "./pages";

export const SIGNAL_KEYS = ["signal", "pipSignal"];
export const OFF = { pip: "off", text: false } as const;
export const ON = { pip: "pip", text: true } as const;

const CHANGES_MODE = { affects: MODE_KEYS };
const SAME_GROUP =
  "The second channel cannot show the programme input or another of its group, such as VGA1 with VGA2. Choose another input, or switch directly with `input`.";

export function openOverlay({ state: { mode } }: Session): Overlay | undefined {
  return (["pip", "text"] as const).find((overlay) => mode === overlay || mode === `${overlay}Ready`);
}

export const blockedBy = (overlay: Overlay, label: string): LedError =>
  refused(
    `${overlay === "pip" ? "PIP" : "Text"} is open, and the unit takes no ${label} then. ` +
      `Add ${overlay}: ${JSON.stringify(OFF[overlay])} to the message to close it first.`,
  );

/** The moves between the LVP615's modes. TAKE mode is invisible to the audience, so it is entered and left freely. */
export class Modes {
  constructor(
    private readonly client: Client,
    private readonly session: Session,
  ) {}

  /** Sends a frame that works in switch mode only. */
  async inSwitchMode(label: string, content: readonly number[], hint?: string, how?: Partial<Write>): Promise<void> {
    const { client, session } = this;
    const believed = session.state.mode;
    if (believed !== "switch") await this.leaveTake(true);
    if ((await client.tryWrite(session, label, content, how)) !== "refused") return;

    if (await this.unmaskTake()) return client.write(session, label, content, hint, how);
    const overlay = openOverlay(session);
    // A resend is refused when the first frame had got through.
    if (overlay && content[0] === OPCODE[overlay] && content[1] !== OVERLAY_OFF) return;
    if (overlay) throw blockedBy(overlay, label);
    const mayBeInTake = session.state.mode !== "switch" || (believed === "switch" && !client.takeMode.isRecognisable);
    if (!mayBeInTake) throw refusal(label, hint);
    await this.leaveTake(true);
    await client.write(session, label, content, hint, how);
  }

  /**
   * TAKE mode may read as PIP or text. Asking to leave it tells them apart unseen, since a real overlay refuses that.
   * Says whether it was TAKE mode, which has then been left.
   */
  async unmaskTake(): Promise<boolean> {
    const { client, session } = this;
    if (!client.takeMode.mayBeConfused(session.state.mode)) return false;
    if (await this.leaveTake(true)) return true;
    session.learn({ mode: undefined });
    await session.readAgain(["mode"]);
    client.takeMode.provenMode = session.state.mode;
    return false;
  }

  /** False where the unit refuses, as it may when it was not in TAKE mode. */
  async leaveTake(isPrerequisite: boolean): Promise<boolean> {
    const { client, session } = this;
    const effect = await client.tryWrite(session, "leave TAKE mode", [OPCODE.takeMode, 0], {
      ...CHANGES_MODE,
      isPrerequisite,
      isInForce: async () => (client.takeMode.looksLikeSwitchMode ? undefined : session.shows({ mode: "switch" })),
    });
    if (effect !== "refused") learn(session, inMode("switch"));
    return effect !== "refused";
  }

  /** With `isForTake`, the TAKE that follows shows whether it worked. */
  async preview(input: string, isForTake: boolean): Promise<void> {
    const { client, session } = this;
    const label = `preview ${input}`;
    const choose = (opcode: number, isPrerequisite: boolean): Promise<Written["effect"]> => {
      const before = client.status;
      return client.tryWrite(session, label, [opcode, codeOf(INPUTS, input)], {
        ...CHANGES_MODE,
        isPrerequisite,
        isInForce: () => this.hasPreview(input, before),
      });
    };
    if (session.state.mode === "take") {
      // Unless this is known to have worked, TAKE mode is entered anew: a TAKE must not bring the old preview.
      const effect = await choose(OPCODE.nextPreview, true);
      if (effect === "done") return this.shows("take", input);
      const { mode, preview } = session.state;
      if (effect === "refused" && client.takeMode.isRecognisable && mode === "take" && preview !== input)
        throw refusal(label, SAME_GROUP);
      session.learn({ mode: undefined });
    }
    await this.enterTake();
    let effect = await choose(OPCODE.firstPreview, isForTake);
    if (effect === "refused" && session.line.hadTrouble) {
      // If the first frame got through and only its resend was refused, the unit is in TAKE mode now: start over.
      session.learn({ mode: undefined });
      await this.enterTake();
      effect = await choose(OPCODE.firstPreview, isForTake);
    }
    if (effect === "refused") {
      await this.leaveTake(true);
      throw refusal(label, SAME_GROUP);
    }
    this.shows("take", input);
    if (effect !== "done" || (client.takeMode.isRecognisable && client.takeMode.isObserved)) return;
    await session.readAgain(["mode"]);
    if (session.hasRead("mode") && client.status) client.takeMode.observe(client.status, input);
    this.shows("take", input);
  }

  /** TAKE swaps, so a second one undoes the first: after a lost reply the status decides, never a blind resend. */
  async take(fade: Value | undefined): Promise<void> {
    const { client, session } = this;
    const { input: before, preview } = session.state;
    const isOnProgramme = typeof preview === "string" ? client.checkOfInput(session, "input", preview) : undefined;
    const hasSwapped = async (): Promise<boolean | undefined> => {
      await client.settle(session);
      if (before === undefined) return (await isOnProgramme?.()) || undefined;
      const { input, mode, pip } = session.state;
      if (input === undefined) return undefined;
      // A change of input is our TAKE only if the unit can be in TAKE mode; the front panel switches too.
      if (input !== before)
        return (mode === "take" || pip === undefined) && input === (preview ?? input) ? true : undefined;
      return session.state.preview === preview ? false : undefined;
    };
    await client.write(
      session,
      "TAKE",
      [OPCODE.take, fadeCode(fade)],
      "Nothing is on preview; send a preview input first.",
      {
        stage: Stage.Switch,
        resend: false,
        extraMs: Number(fade ?? 0) * 1000,
        affects: ["input", ...SIGNAL_KEYS],
        isInForce: hasSwapped,
        withoutEffect: `The programme is still ${before as string}.`,
      },
    );
    learn(session, { input: preview, fade: fade ?? 0, ...inMode("take", before) });
    this.signalsChanged();
    await client.identify(session, "input", preview);
    if (preview === undefined) await session.read(["input"]).catch(() => undefined);
  }

  async close(overlay: Overlay): Promise<void> {
    const { client, session } = this;
    const [label, content] = [`${overlay} off`, [OPCODE[overlay], OVERLAY_OFF]];
    if (session.isOneWay) return client.write(session, label, content, undefined, { stage: Stage.Before });
    const how = { ...CHANGES_MODE, stage: Stage.Before, isInForce: () => session.shows({ mode: "switch" }) };
    if (openOverlay(session)) await client.write(session, label, content, "Close it on the front panel.", how);
    else await this.inSwitchMode(label, content, undefined, how);
    learn(session, inMode("switch"));
  }

  /** Opens an overlay if it is closed. With no `input`, the unit stays in its ready mode and shows nothing new. */
  async open(overlay: Overlay, input: string | undefined): Promise<void> {
    const { client, session } = this;
    const wasClosed = openOverlay(session) !== overlay;
    if (wasClosed) {
      await this.inSwitchMode(`${overlay} on`, [OPCODE[overlay], 1], undefined, {
        ...CHANGES_MODE,
        isInForce: () => session.shows({ [overlay]: ON[overlay] }),
      });
      this.entered(`${overlay}Ready`);
    }
    if (input === undefined) return;
    const key = `${overlay}Input` as const;
    const label = `${key} ${input}`;
    const how = { ...CHANGES_MODE, stage: Stage.After, isInForce: client.checkOfInput(session, key, input) };
    if ((await client.tryWrite(session, label, [OPCODE[key], codeOf(INPUTS, input)], how)) !== "refused") {
      await client.identify(session, key, input);
      return this.shows(overlay, input);
    }
    if (wasClosed) await this.close(overlay);
    throw refusal(label, SAME_GROUP);
  }

  signalsChanged(keys = SIGNAL_KEYS): void {
    for (const key of keys) this.session.learn({ [key]: undefined });
    this.session.recheck(keys);
  }

  private shows(mode: string, input: string): void {
    this.entered(mode, input);
    this.signalsChanged(["pipSignal"]);
  }

  private entered(mode: string, input?: string): void {
    learn(this.session, inMode(mode, input));
    this.client.takeMode.provenMode = mode;
  }

  private async enterTake(): Promise<void> {
    const { session } = this;
    await this.inSwitchMode("enter TAKE mode", [OPCODE.takeMode, 1], undefined, {
      ...CHANGES_MODE,
      isPrerequisite: true,
      // TAKE mode may read as switch mode, so only a change counts.
      isInForce: async () => ((await session.shows({ mode: "switch" })) === false ? true : undefined),
    });
    learn(session, inMode("takeReady"));
  }

  /** That the second channel shows the preview is only assumed, but a TAKE is not risked while it shows another input. */
  private async hasPreview(input: string, before: Buffer | undefined): Promise<boolean | undefined> {
    const { client, session } = this;
    await session.readAgain(["mode"]);
    if (!session.hasRead("mode") || !client.status) return undefined;
    const fits = (status: Buffer): boolean => client.inputCodes.couldBe(subCodeOf(status), input);
    if (!fits(client.status)) return false;
    if (before && !fits(before)) return true;
    return client.inputCodes.table ? undefined : false;
  }
}
