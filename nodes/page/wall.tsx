import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { CabinetMap, Picture } from "../../lib/devices/picture";
import type { WallReport } from "../../lib/panel/api";
import type { AlarmName } from "../../lib/values/alarms";
import { drawCabinets } from "../wall/draw-cabinets";
import { type Cover, drawWall } from "../wall/draw-wall";
import { isGroup } from "./press";
import { say, wallWord, word } from "./words";

interface MonitorProps {
  picture: Picture;
  cover?: Cover;
  /** What lies over it. */
  children?: ComponentChildren;
}

/** Holds what the editor's code draws, anew whenever `from` changes. */
export function Drawn({ from, draw }: { from: unknown; draw: () => HTMLElement }): JSX.Element {
  const place = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    place.current?.firstChild?.remove();
    place.current?.append(draw());
  }, [JSON.stringify(from)]);
  return <div ref={place} />;
}

export function Monitor({ picture, cover, children }: MonitorProps): JSX.Element {
  return (
    <div class="monitor" style={{ "--ratio": String(picture.ratio) }}>
      <Drawn from={[picture, cover]} draw={() => drawWall(picture, wallWord, cover)} />
      {children}
    </div>
  );
}

export function Cabinets({ map }: { map: CabinetMap }): JSX.Element {
  return <Drawn from={map} draw={() => drawCabinets(map, wallWord)} />;
}

export const isReachable = (wall: WallReport): boolean =>
  isGroup(wall) ? wall.online > 0 : wall.state.online === true;
export const isBlack = (wall: WallReport): boolean => wall.state.blackout === true;
const hasLostSignal = ({ picture }: WallReport): boolean => picture.layers.some(({ signal }) => signal === false);

interface WallProps {
  wall: WallReport;
  /** A group's units. */
  members?: readonly WallReport[];
  children?: ComponentChildren;
}

/** A mosaic whose tiles agree is one picture. Behind a blackout, what waits there shows faintly. */
export function Wall({ wall, members = [], children }: WallProps): JSX.Element {
  if (isGroup(wall) && members.length > 1 && (!wall.isMosaic || wall.differ)) {
    const columns = Math.ceil(Math.sqrt(members.length));
    return (
      <div class="mosaic" style={{ "--columns": String(columns) }}>
        {members.map((member) => (
          <Wall key={member.id} wall={member}>
            <span class="tile-name">{member.name}</span>
          </Wall>
        ))}
      </div>
    );
  }
  const cover: Cover | undefined = isReachable(wall) ? undefined : { kind: wall.problem ? "offline" : "connecting" };
  return (
    <Monitor picture={{ ...wall.picture, isBlack: false }} cover={cover}>
      {wall.picture.isBlack && (
        <div class="led-blackout veil">
          <b>{wallWord("blackout")}</b>
        </div>
      )}
      {children}
    </Monitor>
  );
}

function alarmWord({ state }: WallReport, name: AlarmName): string {
  const { found, expected, hottest } = (state.cabinets ?? {}) as Partial<CabinetMap>;
  if (name === "cabinets" && found !== undefined) return `${wallWord("cabinets")} ${found}/${expected}`;
  return name === "temperature" && hottest !== undefined ? `${hottest} °C` : word("alarm", name);
}

/** Amber is for alarms, and red for a wall that cannot be controlled. */
function healthOf(wall: WallReport): [tone: string, text: string] {
  if (!isReachable(wall)) return wall.problem ? ["bad", wallWord("offline")] : ["", wallWord("connecting")];
  if (wall.state.otherModel) return ["bad", wallWord("otherModel")];
  const count = isGroup(wall) && say("onlineCount", { online: wall.online, total: wall.total });
  if (count && !wall.state.online) return ["bad", count];
  const [alarm] = wall.alarms;
  if (alarm) return ["warn", alarmWord(wall, alarm.name)];
  if (isGroup(wall) && wall.differ) return ["", say("differ")];
  return hasLostSignal(wall) ? ["", say("noSignal")] : ["good", count || say("online")];
}

/** Each is said in words, so that none rests on its colour. */
export function Health({ wall, isLive }: { wall: WallReport; isLive: boolean }): JSX.Element {
  const [tone, text] = isLive ? healthOf(wall) : ["", say("notKnown")];
  return (
    <span class="badges">
      {wall.simulated && <span class="badge simulated">{say("simulated")}</span>}
      <span class={`badge ${tone}`}>{text}</span>
    </span>
  );
}
