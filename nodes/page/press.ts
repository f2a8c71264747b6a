import type { Failure, GroupReport, WallReport } from "../../lib/panel/api";
import type { Ending, PanelSession } from "./session";
import { say } from "./words";

/** Sends commands for one unit or group. It never rejects: a failure has been shown, and gives undefined. */
export type Send = (what: string, commands: object) => Promise<Ending | undefined>;

export interface Notice {
  text: string;
  /** For the technician. */
  detail?: string;
  isGood?: boolean;
  /** The id of the unit or group whose press failed. */
  about?: string;
  /** Whether it is no longer true. */
  isOver?: () => boolean;
}

export type Notify = (change: Notice | ((old: Notice | undefined) => Notice | undefined)) => void;

const OPERATOR_WORDS = {
  REFUSED: "refused",
  TIMEOUT: "timeout",
  OFFLINE: "unreached",
  EXPIRED: "unreached",
  OVERLOAD: "overload",
  CLOSED: "restarted",
  LOST: "pressLost",
  REDIRECTED: "unreached",
  UNAUTHORIZED: "unreached",
  FORBIDDEN: "forbidden",
} as const;

export const isGroup = (wall: WallReport): wall is GroupReport => "units" in wall;

export const pathOf = (wall: WallReport): string =>
  `${isGroup(wall) ? "groups" : "units"}/${encodeURIComponent(wall.id)}`;

/** Undefined unless some of a group's units did it and others did not. */
function partlyDone(
  session: PanelSession,
  group: GroupReport,
  what: string,
  { units = [] }: Failure,
): Notice | undefined {
  const running = units.filter(({ disabled }) => !disabled);
  const failed = group.units.filter((_id, index) => (running[index]?.status ?? "failed") === "failed");
  if (failed.length === group.units.length) return undefined;
  const areBack = (): boolean => failed.every((id) => session.units.get(id)?.state.online);
  const areAlike = (): boolean => session.groups.get(group.id)?.differ === false;
  const names = [...failed.map((id) => session.units.get(id)?.name), ...group.disabled].join(", ");
  return { text: say("partly", { what, names }), isOver: !areBack() ? areBack : areAlike() ? undefined : areAlike };
}

/** Whether the wall shows what a press asked for, as it does once a missed one has followed. */
function isShowing(wall: WallReport | undefined, what: string, commands: object): boolean {
  if (["scene", "next", "previous"].some((verb) => verb in commands)) return wall?.litScene === what;
  return Object.entries(commands).every(([key, value]) => key === "transition" || wall?.state[key] === value);
}

export function senderTo(session: PanelSession, wall: WallReport, notify: Notify): Send {
  const { id, name } = wall;
  const path = pathOf(wall);
  return async (what, commands) => {
    // A press that works ends the notice that stood when it was made, never one that has come since.
    let before: Notice | undefined;
    notify((old) => (before = old));
    const ending = await session.press(path, commands);
    const { error } = ending;
    if (!error) {
      notify((old) => (old === before && old?.about === id ? undefined : old));
      return ending;
    }
    const key = OPERATOR_WORDS[error.code as keyof typeof OPERATOR_WORDS] as
      (typeof OPERATOR_WORDS)["LOST"] | undefined;
    const title = session.units.size > 1 ? `${name}: ` : "";
    const hasArrived = (): boolean => isShowing(session.units.get(id) ?? session.groups.get(id), what, commands);
    const whole = { text: title + say(key ?? "impossible", { what }), isOver: hasArrived() ? undefined : hasArrived };
    notify({
      ...((isGroup(wall) && partlyDone(session, wall, what, error)) || whole),
      detail: error.message,
      about: id,
    });
    return undefined;
  };
}
