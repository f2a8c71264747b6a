import { render } from "preact";
import { App } from "./app";
import { PanelSession } from "./session";
import { LANGUAGE } from "./words";

document.documentElement.lang = LANGUAGE;
render(<App session={new PanelSession()} />, document.getElementById("app") as HTMLElement);
