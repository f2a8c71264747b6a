import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { UnitReport } from "../../lib/panel/api";
import { coverOf, drawTags, drawWall } from "../wall/draw-wall";
import { say, wallWord } from "./words";

/** The picture that the editor's sidebar draws. */
export function Wall({ unit, hasTags = false }: { unit: UnitReport; hasTags?: boolean }): JSX.Element {
  const place = useRef<HTMLDivElement>(null);
  const { picture, problem, state } = unit;
  useLayoutEffect(() => {
    const wall = drawWall(picture, wallWord, coverOf(state.online === true, problem));
    place.current?.replaceChildren(wall, ...(hasTags ? [drawTags(picture, wallWord)] : []));
  }, [unit]);
  return <div class="monitor" ref={place} />;
}

export const hasLostSignal = ({ picture }: UnitReport): boolean =>
  picture.layers.some(({ signal }) => signal === false);

/** Each is said in words, so that none rests on its colour. */
export function Health({ unit, isLive }: { unit: UnitReport; isLive: boolean }): JSX.Element {
  const { state, problem, simulated } = unit;
  const [tone, text] = !state.online
    ? problem
      ? ["bad", wallWord("offline")]
      : ["warn", wallWord("connecting")]
    : hasLostSignal(unit)
      ? ["warn", say("noSignal")]
      : ["good", say("online")];
  return (
    <span class="badges">
      {simulated && <span class="badge simulated">{say("simulated")}</span>}
      <span class={`badge ${isLive ? tone : ""}`}>{isLive ? text : say("notKnown")}</span>
    </span>
  );
}
