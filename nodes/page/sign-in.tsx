import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { PanelSession, PressError } from "./session";
import { say } from "./words";

export function SignIn({ session }: { session: PanelSession }): JSX.Element {
  const [problem, setProblem] = useState("");
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => input.current?.focus(), []);
  function submit(event: Event): void {
    event.preventDefault();
    session.signIn(input.current?.value ?? "").catch(({ code }: PressError) => {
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
