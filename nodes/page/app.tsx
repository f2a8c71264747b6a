import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { WallReport } from "../../lib/panel/api";
import { Desk } from "./desk";
import { History } from "./history";
import { NoticeBox } from "./notice";
import { Overview } from "./overview";
import { isGroup, type Notice, senderTo } from "./press";
import type { PanelSession } from "./session";
import { SignIn, SignInAgain } from "./sign-in";
import { Health, isBlack } from "./wall";
import { say } from "./words";

/** Those that get a card. A mosaic's tiles are on its desk. */
function wallsOf({ panel, units, groups }: PanelSession): WallReport[] {
  const ownGroups = panel?.groups.flatMap((id) => groups.get(id) ?? []) ?? [];
  const tiles = new Set(ownGroups.flatMap((group) => (group.isMosaic ? group.units : [])));
  return [...ownGroups, ...(panel?.units.flatMap((id) => (tiles.has(id) ? [] : (units.get(id) ?? []))) ?? [])];
}

export function App({ session }: { session: PanelSession }): JSX.Element {
  const [, redraw] = useState({});
  const [notice, setNotice] = useState<Notice>();
  const heading = useRef<HTMLHeadingElement>(null);
  useLayoutEffect(() => {
    session.onChange = () => redraw({});
    session.start();
    addEventListener("hashchange", () => {
      redraw({});
      heading.current?.focus();
    });
  }, []);

  const { link, panel, units, groups } = session;
  const walls = wallsOf(session);
  const only = walls.length === 1 ? walls[0] : panel?.units.length === 1 ? units.get(panel.units[0] ?? "") : undefined;
  const id = [...(panel?.units ?? []), ...(panel?.groups ?? [])].find(
    (each) => `#${encodeURIComponent(each)}` === location.hash,
  );
  const wall = id === undefined ? only : (units.get(id) ?? groups.get(id));
  const membersOf = (each: WallReport): WallReport[] =>
    isGroup(each) ? each.units.flatMap((unit) => units.get(unit) ?? []) : [];
  const isLive = link === "live";
  const title = wall?.name ?? (panel?.name || say("title"));
  const isOver = notice?.isOver?.();
  useEffect(() => void (document.title = title), [title]);
  useLayoutEffect(() => void (isOver && setNotice(undefined)), [isOver]);
  if (link === "locked") return <SignIn session={session} />;

  const allows = (control: string): boolean => panel?.controls?.includes(control) ?? true;
  const signOut = panel?.hasPassword && (
    <button type="button" class="quiet sign-out" disabled={!isLive} onClick={() => void session.signOut()}>
      {say("signOut")}
    </button>
  );
  return (
    <div class={`page ${isLive ? "" : "stale"} ${isLive && wall && isBlack(wall) ? "black" : ""}`}>
      <header class="top">
        {wall && wall !== only && (
          <a class="up" href="#" aria-label={say("allUnits")}>
            ‹
          </a>
        )}
        <h1 ref={heading} tabIndex={-1}>
          {title}
        </h1>
        {panel?.readOnly && <span class="badge">{say("readOnly")}</span>}
        <span role="status">{wall && <Health wall={wall} isLive={isLive} />}</span>
      </header>
      <main>
        {wall ? (
          <Desk
            key={wall.id}
            {...{ wall, isLive }}
            members={membersOf(wall)}
            thumbnails={session.thumbnails.get(wall.id) ?? []}
            allows={allows}
            isReadOnly={panel?.readOnly ?? true}
            send={senderTo(session, wall, setNotice)}
            notify={setNotice}
          >
            {allows("history") && <History {...{ session, wall }} />}
            {signOut}
          </Desk>
        ) : (
          panel && [<Overview {...{ walls, membersOf, isLive }} />, signOut]
        )}
      </main>
      <div class="notices">
        {link === "lost" && (
          <p class="banner bad" role="alert">
            {say("lost")}
          </p>
        )}
        {link === "redirected" && <SignInAgain />}
        {notice && <NoticeBox notice={notice} onClose={() => setNotice(undefined)} />}
      </div>
    </div>
  );
}
