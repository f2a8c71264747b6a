import { render } from "preact";
import { App } from "./app";
import { guardTaps } from "./gestures";
import { PanelSession } from "./session";
import { listenForShortcuts } from "./shortcuts";
import { stayAwake } from "./stay-awake";
import { LANGUAGE } from "./words";

const place = document.getElementById("app") as HTMLElement;
// A browser that cannot run the page is left with the sentence that stands there.
if ("PointerEvent" in window && "AbortController" in window && "ReadableStream" in window && "flatMap" in []) {
  document.documentElement.lang = LANGUAGE;
  place.textContent = "";
  guardTaps();
  listenForShortcuts();
  stayAwake();
  render(<App session={new PanelSession()} />, place);
}
