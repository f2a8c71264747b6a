import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { PanelSession } from "./session";
import { say } from "./words";

export function SignIn({ session }: { session: PanelSession }): JSX.Element {
  const [problem, setProblem] = useState("");
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => input.current?.focus(), []);
  function submit(event: Event): void {
    event.preventDefault();
    void session.signIn(input.current?.value ?? "").then((failure) => {
      if (!failure) return;
      const { code } = failure;
      setProblem(say(code === "UNAUTHORIZED" ? "wrongPassword" : code === "TOO_MANY_TRIES" ? "tooManyTries" : "lost"));
      input.current?.select();
    });
  }
  return (
    <main class="sign-in">
      <form class="block" onSubmit={submit}>
        <h1>{say("title")}</h1>
        <input
          ref={input}
          type="password"
          autocomplete="current-password"
          placeholder={say("password")}
          aria-label={say("password")}
        />
        <p class="hint" role="alert">
          {problem}
        </p>
        <button type="submit" class="primary">
          {say("signIn")}
        </button>
      </form>
    </main>
  );
}

const RELOADED = "led-panel-reloaded";
/** A proxy that turns away only the page's requests must not make it reload for ever. */
const BETWEEN_RELOADS_MS = 30_000;

/** Only loading the page anew follows a proxy to its login. */
export function SignInAgain(): JSX.Element {
  useEffect(() => {
    const state = history.state as Record<string, number> | null;
    if (Math.abs(Date.now() - (state?.[RELOADED] ?? 0)) < BETWEEN_RELOADS_MS) return;
    history.replaceState({ [RELOADED]: Date.now() }, "");
    location.reload();
  }, []);
  return (
    <p class="banner bad" role="alert">
      <span>{say("sessionEnded")}</span>
      <button type="button" onClick={() => location.reload()}>
        {say("signIn")}
      </button>
    </p>
  );
}
