import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { Notice } from "./press";
import { say } from "./words";

const GOOD_NOTICE_MS = 5000;

/** It lies over the title and the picture, where there is no key. */
export function NoticeBox({ notice, onClose }: { notice: Notice; onClose: () => void }): JSX.Element {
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
