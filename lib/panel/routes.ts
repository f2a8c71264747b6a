import type { ServerResponse } from "node:http";
import { invalid } from "../errors";
import { QUERY_KEYS } from "../history/query";
import { sceneKey } from "../scenes/scene-key";
import { listed, quote } from "../values/text";
import type { Allowed } from "./allowed";
import { PAGE, PRESS, PROOF, SEEN } from "./api";
import { checkAge, checkAllowed, checkQuery, checkSameSite, forbidden, OWN_PROOF } from "./guards";
import { HISTORY_ROUTES, serveHistory } from "./history";
import {
  answer,
  answerError,
  checkLength,
  decoded,
  headerOf,
  HttpError,
  type HttpRequest,
  queryOf,
  readObject,
} from "./http";
import type { PanelPage } from "./page";
import type { Panel } from "./panel";
import type { Password } from "./password";
import type { Target } from "./targets";

export interface PanelSite {
  name: string;
  readOnly: boolean;
  allowed: Allowed;
  allowGet: boolean;
  frameOrigins: readonly string[];
  password: Password | undefined;
  /** It was set up with a password, which is gone. It then serves nothing. */
  hasLostPassword: boolean;
  page: PanelPage;
  panel: Panel;
}

export const LOST_PASSWORD =
  "This panel needs a password, and has none. That happens when a flow is imported, or restored without its key. Enter it again in the led-panel node, and deploy.";

function expectMethod({ method = "" }: HttpRequest, ...allowed: string[]): void {
  if (!allowed.includes(method))
    throw new HttpError(405, "INVALID", `This route takes ${allowed.join(" or ")}; got ${method}.`, {
      allow: allowed.join(", "),
    });
}

const noRoute = (): HttpError =>
  new HttpError(404, "NOT_FOUND", "There is no such route. Allowed: api/units, api/groups, api/events.");

function find(targets: readonly Target[], id: string): Target {
  const named = targets.filter(({ name }) => sceneKey(name) === sceneKey(id));
  const target = targets.find((each) => each.id === id) ?? (named.length === 1 ? named[0] : undefined);
  if (target) return target;
  if (named.length > 1)
    throw invalid(`${named.length} have the name ${quote(id)}. Use an id: ${listed(named.map((each) => each.id))}.`);
  throw new HttpError(
    404,
    "NOT_FOUND",
    `This panel has no ${quote(id)}. Known: ${listed(targets.map(({ name }) => name)) || "none"}.`,
  );
}

async function serveTargets(
  site: PanelSite,
  targets: readonly Target[],
  [id, command, ...value]: string[],
  request: HttpRequest,
): Promise<unknown> {
  const { panel } = site;
  if (id === undefined) {
    expectMethod(request, "GET", "HEAD");
    return panel.reports(targets);
  }
  const target = find(targets, id);
  expectMethod(
    request,
    ...(command === undefined ? ["GET", "HEAD", "POST"] : site.allowGet ? ["GET", "POST"] : ["POST"]),
  );
  if (command === undefined && request.method !== "POST") return (await panel.reports([target]))[0];
  if (site.readOnly) throw forbidden("This panel is read-only.");
  checkAge(request);
  const commands =
    command === undefined ? await readObject(request) : { [command]: value.length > 0 ? value.join("/") : undefined };
  checkAllowed(site.allowed, commands);
  const [page, press] = [headerOf(request, PAGE), headerOf(request, PRESS)];
  if (page === undefined || press === undefined) return panel.press(target, commands, request);
  void panel.pressFor(page, press, target, commands, request);
  return { status: "waiting" };
}

async function serveSession(
  { password, panel, frameOrigins }: PanelSite,
  request: HttpRequest,
  response: ServerResponse,
): Promise<void> {
  expectMethod(request, "POST", "DELETE");
  if (request.method === "POST")
    return answer(
      response,
      200,
      {},
      await password?.signIn(request, (await readObject(request)).password, frameOrigins.length > 0),
    );
  const session = password?.sessionOf(request);
  const signedOut = password?.signOut(session);
  if (session !== undefined) panel.endStreamsOf(session);
  answer(response, 200, {}, await signedOut);
}

/** Any page can make a browser GET, so a GET that acts needs the password itself, and never counts on a cookie. */
function checkGet({ password }: PanelSite, request: HttpRequest, key: string | undefined): void {
  if (!password) throw forbidden("allowGet needs a password on the panel.");
  if (key === undefined) checkSameSite(request);
  if (/prefetch/i.test(`${headerOf(request, "sec-purpose")} ${headerOf(request, "purpose")}`))
    throw forbidden("A command is not carried out for a browser that only loads ahead.");
  password.check(request, key);
}

async function serveApi(
  site: PanelSite,
  [route, ...rest]: string[],
  request: HttpRequest,
  response: ServerResponse,
): Promise<void> {
  const { name, allowGet, password, page, panel } = site;
  if (headerOf(request, PAGE) !== undefined) response.setHeader(PROOF, OWN_PROOF);
  if (request.method !== "GET" && request.method !== "HEAD") checkSameSite(request);
  checkLength(request);
  const isOfTarget = route === "units" || route === "groups";
  const [id = "", leaf = ""] = rest;
  const isHistory = isOfTarget && rest.length === 2 && HISTORY_ROUTES.includes(leaf);
  const key = checkQuery(queryOf(request), allowGet, isHistory ? QUERY_KEYS : []);
  if (route === "session") return serveSession(site, request, response);
  if (route === "app" && page.sendAppFile(rest.join("/"), name, response)) return;
  const session = password?.sessionOf(request);
  if (allowGet && request.method === "GET" && rest.length > 1 && !isHistory) checkGet(site, request, key);
  else if (session === undefined) password?.check(request, key);
  if (isHistory) {
    expectMethod(request, "GET");
    checkAllowed(site.allowed, { history: true });
    return serveHistory(find(panel[route], id), leaf, request, response);
  }
  if (isOfTarget) return answer(response, 200, await serveTargets(site, panel[route], rest, request));
  if (rest.length > 0 || (route !== "events" && route !== "panel")) throw noRoute();
  expectMethod(request, "GET");
  if (route === "panel") return answer(response, 200, panel.report);
  const browser = `${request.socket.remoteAddress} ${request.headers["user-agent"]}`;
  panel.stream(response, { page: headerOf(request, PAGE), browser, session }, headerOf(request, SEEN));
}

/** Whether a path below the panel's own is one of its routes. Others are left to the flows' HTTP In nodes. */
export const isPanelRoute = (below: string): boolean => /^(\/?|\/api(\/.*)?)$/.test(below);

export async function servePanel(
  site: PanelSite,
  below: string,
  request: HttpRequest,
  response: ServerResponse,
): Promise<void> {
  try {
    if (site.hasLostPassword) throw new HttpError(503, "NO_PASSWORD", LOST_PASSWORD);
    if (below.startsWith("/api"))
      return await serveApi(site, below.split("/").slice(2).filter(Boolean).map(decoded), request, response);
    expectMethod(request, "GET", "HEAD");
    if (below === "/") return site.page.send(request, response, site.frameOrigins);
    // The page finds its routes relative to itself.
    const [path = ""] = (request.url ?? "").split("?");
    response.writeHead(302, { location: `./${path.split("/").at(-1)}/` }).end();
  } catch (error) {
    answerError(response, error);
  }
}
