import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { WallEvent } from "../../lib/history/event";
import type { WallReport } from "../../lib/panel/api";
import { download } from "../wall/download";
import { drawHistory, HISTORY_PAGE } from "../wall/draw-history";
import { Section } from "./key";
import { pathOf } from "./press";
import type { PanelSession } from "./session";
import { Drawn } from "./wall";
import { LANGUAGE, say, wallWord } from "./words";

const REFRESH_MS = 3000;

interface HistoryProps {
  session: PanelSession;
  wall: WallReport;
}

function EventList({ session, wall }: HistoryProps): JSX.Element {
  const [events, setEvents] = useState<WallEvent[]>();
  const [isOnlyAlarms, setOnlyAlarms] = useState(false);
  const [limit, setLimit] = useState(HISTORY_PAGE);
  const path = `${pathOf(wall)}/history`;
  const filter = isOnlyAlarms ? "only=alarms" : "";

  useEffect(() => {
    let isCurrent = true;
    let timer: number | undefined;
    async function load(): Promise<void> {
      const response = document.hidden ? undefined : await session.get(`${path}?limit=${limit}&${filter}`);
      const loaded = (await response?.json().catch(() => undefined)) as WallEvent[] | undefined;
      if (!isCurrent) return;
      if (loaded) setEvents(loaded);
      // Finding alarms may mean reading all of the history, so that is not repeated.
      if (!loaded || !isOnlyAlarms) timer = window.setTimeout(() => void load(), REFRESH_MS);
    }
    void load();
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [path, isOnlyAlarms, limit, wall.alarms.length]);

  async function saveCsv(): Promise<void> {
    const response = await session.get(`${path}.csv?${filter}`);
    if (response) download("history.csv", await response.blob());
  }

  return (
    <div class="history">
      <button type="button" aria-pressed={isOnlyAlarms} onClick={() => setOnlyAlarms(!isOnlyAlarms)}>
        {wallWord("onlyAlarms")}
      </button>
      <button type="button" onClick={() => void saveCsv()}>
        {wallWord("csv")}
      </button>
      {events && <Drawn from={events} draw={() => drawHistory(events, wallWord, wall.name, LANGUAGE)} />}
      {events?.length === limit && (
        <button type="button" onClick={() => setLimit(limit + HISTORY_PAGE)}>
          {wallWord("older")}
        </button>
      )}
    </div>
  );
}

/** It asks for nothing until it is opened. */
export function History(props: HistoryProps): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  return (
    <Section title={wallWord("history")} name="history">
      {isOpen ? (
        <EventList {...props} />
      ) : (
        <button type="button" onClick={() => setOpen(true)}>
          {say("showHistory")}
        </button>
      )}
    </Section>
  );
}
