import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { GroupReport, UnitReport } from "../../lib/panel/api";
import { sceneKey } from "../../lib/scenes/scene-key";
import { Fader } from "./fader";
import { SwitchKeys } from "./key";
import type { Send } from "./press";
import { SceneKeys } from "./scenes";
import { hasLostSignal, Health, Wall } from "./wall";
import { say } from "./words";

/** From this many units on, they can be searched. */
const MANY = 12;

const needsAttention = (unit: UnitReport): boolean => !unit.state.online || hasLostSignal(unit);

function GroupCard({
  group,
  isLive,
  mayControl,
  send,
}: {
  group: GroupReport;
  isLive: boolean;
  mayControl: boolean;
  send: Send;
}): JSX.Element {
  const { name, online, total, differ, simulated, scenes, scene, brightness, brightnessRange, blackout } = group;
  return (
    <section class="block group" aria-label={name}>
      <header>
        <h3>{name}</h3>
        <span class="badges">
          {simulated && <span class="badge simulated">{say("simulated")}</span>}
          {isLive && differ && <span class="badge warn">{say("differ")}</span>}
          {isLive && (
            <span class={`badge ${online < total ? "bad" : "good"}`}>{say("onlineCount", { online, total })}</span>
          )}
        </span>
      </header>
      <fieldset disabled={!mayControl || online === 0}>
        <SceneKeys scenes={scenes} active={scene} send={send} />
        <Fader command="brightness" {...brightnessRange} value={brightness} isDisabled={false} send={send} />
        <div class="keys wide">
          <SwitchKeys command="blackout" isOn={blackout} send={send} />
        </div>
      </fieldset>
    </section>
  );
}

interface OverviewProps {
  units: readonly UnitReport[];
  groups: readonly GroupReport[];
  isLive: boolean;
  mayControl: boolean;
  sendTo: (group: GroupReport) => Send;
}

/** Every unit's picture and health, under the groups' controls. */
export function Overview({ units, groups, isLive, mayControl, sendTo }: OverviewProps): JSX.Element {
  const [search, setSearch] = useState("");
  const [isOnlyTrouble, setOnlyTrouble] = useState(false);
  const troubled = units.filter(needsAttention);
  const shown = (isOnlyTrouble ? troubled : units).filter(({ name }) => sceneKey(name).includes(sceneKey(search)));
  return (
    <div class="overview">
      {groups.length > 0 && <h2>{say("groups")}</h2>}
      <div class="groups">
        {groups.map((group) => (
          <GroupCard key={group.id} {...{ group, isLive, mayControl }} send={sendTo(group)} />
        ))}
      </div>
      <h2>{say("units")}</h2>
      {units.length === 0 && <p class="hint">{say("noUnits")}</p>}
      {units.length >= MANY && (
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
      <div class="cards">
        {shown.map((unit) => (
          <a class="card" key={unit.id} href={`#${encodeURIComponent(unit.id)}`}>
            <h3>{unit.name}</h3>
            <Wall unit={unit} />
            <p>{unit.state.activeScene as string | undefined}</p>
            <Health unit={unit} isLive={isLive} />
          </a>
        ))}
      </div>
    </div>
  );
}
