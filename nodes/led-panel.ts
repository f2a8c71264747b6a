import { join } from "node:path";
import type { Node, NodeAPI } from "node-red";
import { asLedError, invalid, LedError } from "../lib/errors";
import { parseSelection } from "../lib/group/selection";
import { parseControls } from "../lib/panel/allowed";
import { PanelPage } from "../lib/panel/page";
import { Panel, type Press } from "../lib/panel/panel";
import { Password } from "../lib/panel/password";
import { LOST_PASSWORD } from "../lib/panel/routes";
import { Sessions } from "../lib/panel/sessions";
import { parseFrameOrigins, parsePath } from "../lib/panel/settings";
import { checkResolved, parseSwitch } from "../lib/values/environment";
import { onFlowsStarted } from "./runtime/deploys";
import { folderOf } from "./runtime/files";
import { middlewareOf, mountPanel } from "./runtime/panel-mount";
import { PanelUnits } from "./runtime/panel-units";
import { hidePasswords } from "./runtime/secrets";
import { errorStatus, marked, type Status } from "./runtime/status";
import type { Config, Message } from "./runtime/types";

type PanelNode = Node<{ password?: string }>;

let page: PanelPage | undefined;

function outputOf({ target, commands, request, outcome }: Press): Message {
  const client = { address: request.socket.remoteAddress, userAgent: request.headers["user-agent"] };
  const asked: Message = { payload: commands };
  hidePasswords(asked);
  const common = { topic: target.id, name: target.name, command: asked.payload, client };
  if (!(outcome instanceof LedError)) return { ...common, payload: outcome };
  const error = { code: outcome.code, message: outcome.message };
  return { ...common, payload: { status: "failed", ...error }, error };
}

export = (RED: NodeAPI): void => {
  const settings = RED.settings as { httpNodeRoot?: string | false; httpNodeAuth?: unknown };
  /** By panel. They outlive a deploy, also where they cannot be saved. */
  const sessions = new Map<string, Sessions>();

  function passwordOf({ id, credentials }: PanelNode): Password | undefined {
    const password = credentials?.password;
    checkResolved("password", password);
    if (!password) return undefined;
    const own = sessions.get(id) ?? new Sessions(folderOf(RED), id);
    sessions.set(id, own);
    return new Password(password, id, own);
  }

  /** Gives what is to be done whenever the flows have started. */
  function open(node: PanelNode, config: Config): () => Status {
    if (settings.httpNodeRoot === false)
      throw invalid("httpNodeRoot is false in settings.js, so no node can serve a page.");
    const path = parsePath(config.path);
    page ??= new PanelPage(join(__dirname, "page"));
    const [name, readOnly] = [node.name ?? "", parseSwitch("readOnly", config.readOnly)];
    const [password, allowed] = [passwordOf(node), parseControls(config.controls)];
    const [allowGet, frameOrigins] = [parseSwitch("allowGet", config.allowGet), parseFrameOrigins(config.frameOrigins)];
    if (allowGet && !password) node.warn("allowGet needs a password. Until the panel has one, a GET changes nothing.");
    const about = { name, readOnly, hasPassword: password !== undefined, controls: allowed.names };
    const panel = new Panel(about, (press) => node.send(outputOf(press)));
    const hasLostPassword = parseSwitch("needsPassword", config.needsPassword) && !password;
    const site = { name, readOnly, allowed, allowGet, frameOrigins, password, hasLostPassword, page, panel };
    const units = new PanelUnits(RED, node, parseSelection(config), panel, allowed);
    const isProtected = site.password !== undefined || Boolean(settings.httpNodeAuth);
    // A middleware may just as well only log.
    const openness = `open to everyone${middlewareOf(RED).length > 0 ? " unless httpNodeMiddleware guards it" : ""}`;
    let unmount: (() => void) | undefined;
    node.on("close", (done: () => void) => {
      unmount?.();
      panel.close();
      void units.close().then(done);
    });

    return () => {
      unmount ??= mountPanel(RED, path, { owner: node.name || node.id, site });
      units.update();
      if (hasLostPassword) throw invalid(LOST_PASSWORD);
      if (units.problem) throw units.problem;
      const url = `${(settings.httpNodeRoot || "/").replace(/\/?$/, "/")}${path}`;
      const text = [
        url,
        `${panel.units.length} ${panel.units.length === 1 ? "unit" : "units"}`,
        site.readOnly && "read-only",
        !isProtected && openness,
      ];
      const isSimulated = panel.units.some((target) => target.units.some((unit) => unit.isSimulated));
      return marked(
        { fill: isProtected ? "green" : "yellow", shape: "dot", text: text.filter(Boolean).join(" · ") },
        isSimulated,
      );
    };
  }

  function LedPanel(this: PanelNode, config: Config): void {
    RED.nodes.createNode(this, config);
    let update: (() => Status) | undefined;
    let logged: string | undefined;
    // Only when all nodes have started is it known which units and groups there are, and which paths are free.
    const stop = onFlowsStarted(RED, () => {
      try {
        this.status((update ??= open(this, config))());
        logged = undefined;
      } catch (thrown) {
        const error = asLedError(thrown);
        this.status(errorStatus(error));
        if (logged !== error.message) this.error(error.toString());
        logged = error.message;
      }
    });
    this.on("close", stop);
  }

  RED.nodes.registerType<PanelNode, Config, object, { password?: string }>("led-panel", LedPanel, {
    credentials: { password: { type: "password" } },
  });
};
