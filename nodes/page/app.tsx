import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { Desk } from "./desk";
import { Overview } from "./overview";
import { type Notice, type Send, senderTo } from "./press";
import type { PanelSession } from "./session";
import { SignIn } from "./sign-in";
import { Health } from "./wall";
import { say } from "./words";

const GOOD_NOTICE_MS = 5000;

function NoticeBox({ notice, onClose }: { notice: Notice; onClose: () => void }): JSX.Element {
  useEffect(() => {
    const timer = notice.isGood ? window.setTimeout(onClose, GOOD_NOTICE_MS) : undefined;
    return () => clearTimeout(timer);
  }, [notice]);
  return (
    <div class={notice.isGood ? "notice good" : "notice"} role="alert">
      <div>
        <p>{notice.text}</p>
        {notice.detail && (
          <details>
            <summary>{say("details")}</summary>
            <span lang="en">{notice.detail}</span>
          </details>
        )}
      </div>
      <button type="button" aria-label={say("close")} onClick={onClose}>
        ✕
      </button>
    </div>
  );
}

export function App({ session }: { session: PanelSession }): JSX.Element {
  const [, redraw] = useState({});
  const [notice, setNotice] = useState<Notice>();
  const heading = useRef<HTMLHeadingElement>(null);
  useLayoutEffect(() => {
    session.onChange = () => redraw({});
    session.start();
    addEventListener("hashchange", () => {
      setNotice(undefined);
      redraw({});
      scrollTo(0, 0);
      heading.current?.focus();
    });
  }, []);

  const { link, panel } = session;
  const units = panel?.units.flatMap((id) => session.units.get(id) ?? []) ?? [];
  const groups = panel?.groups.flatMap((id) => session.groups.get(id) ?? []) ?? [];
  const isAlone = units.length === 1;
  const unit = isAlone ? units[0] : units.find(({ id }) => `#${encodeURIComponent(id)}` === location.hash);
  const isLive = link === "live";
  const mayControl = isLive && !panel?.readOnly;
  const title = unit?.name ?? (panel?.name || say("title"));
  const sendTo = (kind: string, id: string): Send => senderTo(session, `${kind}/${encodeURIComponent(id)}`, setNotice);
  useEffect(() => void (document.title = title), [title]);
  if (link === "locked") return <SignIn session={session} />;

  return (
    <div class={isLive ? "page" : "page stale"}>
      <div class="top">
        <header>
          {unit && !isAlone && (
            <a class="back" href="#" aria-label={say("allUnits")}>
              ‹
            </a>
          )}
          <h1 ref={heading} tabIndex={-1}>
            {title}
          </h1>
          {panel?.readOnly && <span class="badge">{say("readOnly")}</span>}
          <span role="status">{unit && <Health unit={unit} isLive={isLive} />}</span>
        </header>
        {link === "lost" && (
          <p class="banner bad" role="alert">
            {say("lost")}
          </p>
        )}
      </div>
      <main>
        {unit && <Desk key={unit.id} {...{ unit, mayControl }} send={sendTo("units", unit.id)} notify={setNotice} />}
        {!unit && panel && (
          <Overview {...{ units, groups, isLive, mayControl }} sendTo={({ id }) => sendTo("groups", id)} />
        )}
        {panel?.hasPassword && (
          <button
            type="button"
            class="quiet sign-out"
            disabled={!isLive}
            onClick={() => void session.signOut().catch(() => undefined)}
          >
            {say("signOut")}
          </button>
        )}
      </main>
      {notice && <NoticeBox notice={notice} onClose={() => setNotice(undefined)} />}
    </div>
  );
}
