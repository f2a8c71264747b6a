import type { ComponentChildren, JSX } from "preact";
import type { WallReport } from "../../lib/panel/api";
import { comingText } from "./banners";
import { PipHandle } from "./pip-window";
import type { Send } from "./press";
import { isBlack, Wall } from "./wall";
import { say, wallWord } from "./words";

interface ScreenProps {
  wall: WallReport;
  members: readonly WallReport[];
  isDisabled: boolean;
  send: Send;
  /** The banners that lie over it. */
  children: ComponentChildren;
}

/** The desk's picture. Whatever comes and goes does so within it, so that no control moves. */
export function Screen({ wall, members, isDisabled, send, children }: ScreenProps): JSX.Element {
  const { picture, controls, litScene, schedule } = wall;
  const { pipWindow } = controls;
  const box = picture.layers.find(({ role }) => role === "pip")?.box;
  const handle = pipWindow && box && !isDisabled && <PipHandle {...{ box, pipWindow, send }} />;
  const waiting = litScene ?? picture.layers[0]?.label;
  const tags = members.length > 0 ? [] : picture.tags.filter(({ name }) => name !== "brightness");
  return (
    <section class="screen" aria-label={say("wall")}>
      <div class="frame">
        <Wall {...{ wall, members }}>{handle}</Wall>
      </div>
      <p class="caption" role="status">
        {isBlack(wall) && <b class="held">{waiting ? say("behindBlack", { name: waiting }) : wallWord("blackout")}</b>}
        {tags.map(({ name, text }) => (
          <span key={name} class={`led-tag led-tag-${name}`}>
            {`${wallWord(name)} ${text}`.trim()}
          </span>
        ))}
        {schedule?.next && !schedule.isPaused && <span>{comingText(schedule)}</span>}
        {handle && <span>{say("pipHint")}</span>}
      </p>
      <div class="banners">{children}</div>
    </section>
  );
}
