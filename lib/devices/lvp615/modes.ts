import { hasCode, LedError, refused } from "../../errors";
import type { Request } from "../../link/request";
import type { Value } from "../../values/value";
import { codeOf } from "../common";
import type { Session } from "../device";
import { OVERLAY_OFF } from "./assumptions";
import type { Overlay } from "./checks";
import { type Client, learn, refusal } from "./client";
import { INPUTS, OPCODE, PAGE } from "./codes";
import { fadeCode } from "./encode";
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
  async inSwitchMode(label: string, content: readonly number[], hint?: string, how?: Partial<Request>): Promise<void> {
    const { client, session } = this;
    const believed = session.state.mode;
    if (believed !== "switch") await this.leaveTake();
    if (await client.tryWrite(session, label, content, how)) return;

    const overlay = openOverlay(session);
    // A resend is refused when the first frame had got through.
    if (overlay && content[0] === OPCODE[overlay] && content[1] !== OVERLAY_OFF) return;
    if (overlay) throw blockedBy(overlay, label);
    const mayBeInTake = session.state.mode !== "switch" || (believed === "switch" && !client.takeMode.isRecognisable);
    if (!mayBeInTake) throw refusal(label, hint);
    await this.leaveTake();
    await client.write(session, label, content, hint, how);
  }

  /** False where the unit refuses, as it may when it was not in TAKE mode. */
  async leaveTake(): Promise<boolean> {
    const left = await this.client.tryWrite(this.session, "leave TAKE mode", [OPCODE.takeMode, 0], CHANGES_MODE);
    if (left) learn(this.session, inMode("switch"));
    return left;
  }

  async preview(input: string): Promise<void> {
    const { client, session } = this;
    const label = `preview ${input}`;
    const code = codeOf(INPUTS, input);
    if (session.state.mode === "take") {
      if (await client.tryWrite(session, label, [OPCODE.nextPreview, code], CHANGES_MODE))
        return this.shows("take", input);
      const { mode, preview } = session.state;
      if (client.takeMode.isRecognisable && mode === "take" && preview !== input) throw refusal(label, SAME_GROUP);
    }
    await this.inSwitchMode("enter TAKE mode", [OPCODE.takeMode, 1], undefined, CHANGES_MODE);
    learn(session, inMode("takeReady"));
    const accepted =
      (await client.tryWrite(session, label, [OPCODE.firstPreview, code], CHANGES_MODE)) ||
      (await this.previewAfterLostReply(label, code));
    if (!accepted) {
      await this.leaveTake();
      throw refusal(label, SAME_GROUP);
    }
    this.shows("take", input);
    if (session.isBroadcast || client.takeMode.isRecognisable) return;
    const status = await client.read(session, [PAGE.status]);
    if (status) client.takeMode.observe(status, input);
  }

  /** TAKE swaps, so a second one undoes the first: after a lost reply the status decides, never a blind resend. */
  async take(fade: Value | undefined): Promise<void> {
    const { client, session } = this;
    const { input: before, preview } = session.state;
    const how = { resend: false, extraMs: Number(fade ?? 0) * 1000, affects: ["input", ...SIGNAL_KEYS] };
    for (let timesSent = 1; ; timesSent++) {
      const sentBefore = session.writesSent;
      try {
        await client.write(
          session,
          "TAKE",
          [OPCODE.take, fadeCode(fade)],
          "Nothing is on preview; send a preview input first.",
          how,
        );
        break;
      } catch (error) {
        if (!hasCode(error, "TIMEOUT") || session.writesSent === sentBefore) throw error;
        await client.settle(session).catch(() => Promise.reject(error));
        const { input } = session.state;
        if (before === undefined || input === undefined) throw error;
        // A change of input is our TAKE only if the unit can be in TAKE mode; the front panel switches too.
        const mayBeInTake = session.state.mode === "take" || session.state.pip === undefined;
        if (mayBeInTake && input !== before && input === (preview ?? input))
          return learn(session, inMode("take", before));
        // Someone else has been at the unit, so the status proves nothing.
        if (input !== before || session.state.preview !== preview) throw error;
        if (!session.mayResend(timesSent)) {
          throw new LedError(
            "TIMEOUT",
            `TAKE was not answered, and did not happen: the programme is still ${before as string}.`,
          );
        }
      }
    }
    learn(session, { input: preview, fade: fade ?? 0, ...inMode("take", before) });
    this.signalsChanged();
    if (preview === undefined && !session.isBroadcast) await session.read(["input"]).catch(() => undefined);
  }

  async close(overlay: Overlay): Promise<void> {
    const { client, session } = this;
    const [label, content] = [`${overlay} off`, [OPCODE[overlay], OVERLAY_OFF]];
    if (session.isBroadcast) return client.write(session, label, content);
    if (openOverlay(session)) await client.write(session, label, content, "Close it on the front panel.", CHANGES_MODE);
    else await this.inSwitchMode(label, content, undefined, CHANGES_MODE);
    learn(session, inMode("switch"));
  }

  /** Opens an overlay if it is closed. With no `input`, the unit stays in its ready mode and shows nothing new. */
  async open(overlay: Overlay, input: string | undefined): Promise<void> {
    const { client, session } = this;
    const wasClosed = openOverlay(session) !== overlay;
    if (wasClosed) {
      await this.inSwitchMode(`${overlay} on`, [OPCODE[overlay], 1], undefined, CHANGES_MODE);
      learn(session, inMode(`${overlay}Ready`));
    }
    if (input === undefined) return;
    const label = `${overlay}Input ${input}`;
    if (await client.tryWrite(session, label, [OPCODE[`${overlay}Input`], codeOf(INPUTS, input)], CHANGES_MODE)) {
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
    learn(this.session, inMode(mode, input));
    this.signalsChanged(["pipSignal"]);
  }

  /** If the first preview got through and only its resend was refused, the unit is in TAKE mode now: start over. */
  private async previewAfterLostReply(label: string, code: number): Promise<boolean> {
    const { client, session } = this;
    if (!session.hadTrouble) return false;
    await this.leaveTake();
    await client.write(session, "enter TAKE mode", [OPCODE.takeMode, 1], undefined, CHANGES_MODE);
    return client.tryWrite(session, label, [OPCODE.firstPreview, code], CHANGES_MODE);
  }
}
