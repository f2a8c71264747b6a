import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { WallReport } from "../../lib/panel/api";
import { sceneKey } from "../../lib/scenes/scene-key";
import { isGroup } from "./press";
import { Health, Wall } from "./wall";
import { say } from "./words";

/** From this many on, they can be searched. */
const MANY = 12;

const needsAttention = (wall: WallReport): boolean => !wall.state.online || wall.alarms.length > 0;

interface CardsProps {
  walls: readonly WallReport[];
  membersOf?: (wall: WallReport) => WallReport[];
  isLive: boolean;
}

/** A card only leads to a desk, so that nothing here changes a wall. */
export function Cards({ walls, membersOf, isLive }: CardsProps): JSX.Element {
  return (
    <div class="cards">
      {walls.map((wall) => (
        <a class="card" key={wall.id} href={`#${encodeURIComponent(wall.id)}`}>
          <h3>{wall.name}</h3>
          <div class="frame">
            <Wall wall={wall} members={membersOf?.(wall)} />
          </div>
          <p>{wall.litScene}</p>
          <Health wall={wall} isLive={isLive} />
        </a>
      ))}
    </div>
  );
}

/** Every group's and unit's picture and health. */
export function Overview({ walls, ...rest }: CardsProps): JSX.Element {
  const [search, setSearch] = useState("");
  const [isOnlyTrouble, setOnlyTrouble] = useState(false);
  const troubled = walls.filter(needsAttention);
  const shown = (isOnlyTrouble ? troubled : walls).filter(({ name }) => sceneKey(name).includes(sceneKey(search)));
  const [groups, units] = [shown.filter(isGroup), shown.filter((wall) => !isGroup(wall))];
  return (
    <div class="overview">
      {walls.length === 0 && <p class="hint">{say("noUnits")}</p>}
      {walls.length >= MANY && (
        <div class="filters">
          <input
            type="search"
            value={search}
            placeholder={say("search")}
            aria-label={say("search")}
            onInput={({ currentTarget }) => setSearch(currentTarget.value)}
          />
          <button type="button" aria-pressed={isOnlyTrouble} onClick={() => setOnlyTrouble(!isOnlyTrouble)}>
            {say("needAttention", { count: troubled.length })}
          </button>
        </div>
      )}
      {groups.length > 0 && <h2>{say("groups")}</h2>}
      <Cards walls={groups} {...rest} />
      {units.length > 0 && <h2>{say("units")}</h2>}
      <Cards walls={units} {...rest} />
    </div>
  );
}
