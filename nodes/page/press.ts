import type { PanelSession, PressError } from "./session";
import { say } from "./words";

/** Sends commands for one unit or group. It never rejects: a failure has been shown, and gives undefined. */
export type Send = (what: string, commands: object) => Promise<Record<string, unknown> | undefined>;

export interface Notice {
  text: string;
  /** For the technician. */
  detail?: string;
  isGood?: boolean;
}

const OPERATOR_WORDS = {
  REFUSED: "refused",
  TIMEOUT: "timeout",
  OFFLINE: "unreached",
  EXPIRED: "unreached",
  OVERLOAD: "overload",
  CLOSED: "restarted",
  LOST: "pressLost",
  FORBIDDEN: "forbidden",
} as const;

export function senderTo(session: PanelSession, path: string, notify: (notice: Notice | undefined) => void): Send {
  return async (what, commands) => {
    notify(undefined);
    try {
      return await session.press(path, commands);
    } catch (error) {
      const { code, message } = error as PressError;
      const key = code in OPERATOR_WORDS ? OPERATOR_WORDS[code as keyof typeof OPERATOR_WORDS] : "impossible";
      notify({ text: say(key, { what }), detail: message });
      return undefined;
    }
  };
}
