import type { ServerResponse } from "node:http";
import { invalid, LedError } from "../errors";
import { sceneKey } from "../scenes/scene-key";
import { listed, quote } from "../values/text";
import type { Allowed } from "./allowed";
import { LOST_AFTER_MS, PAGE, PRESS, PRESSED_AT, SEEN } from "./api";
import {
  answer,
  answerError,
  checkLength,
  checkSameSite,
  headerOf,
  HttpError,
  type HttpRequest,
  readObject,
} from "./http";
import type { PanelPage } from "./page";
import type { Panel } from "./panel";
import type { Password } from "./password";
import { steadyTime } from "./streams";
import type { Target } from "./targets";

export interface PanelSite {
  name: string;
  readOnly: boolean;
  allowed: Allowed;
  password: Password | undefined;
  page: PanelPage;
  panel: Panel;
}

function expectMethod({ method = "" }: HttpRequest, ...allowed: string[]): void {
  if (!allowed.includes(method))
    throw new HttpError(405, "INVALID", `This route takes ${allowed.join(" or ")}; got ${method}.`, {
      allow: allowed.join(", "),
    });
}

const noRoute = (): HttpError =>
  new HttpError(404, "NOT_FOUND", "There is no such route. Allowed: api/units, api/groups, api/events.");

function decoded(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    // A button's "50%" is meant as it stands.
    return segment;
  }
}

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
  expectMethod(request, ...(command === undefined ? ["GET", "HEAD", "POST"] : ["POST"]));
  if (request.method !== "POST") return (await panel.reports([target]))[0];
  if (site.readOnly) throw new HttpError(403, "FORBIDDEN", "This panel is read-only.");
  // It has lain in a socket while Node-RED or the network stood still, and the page has given it up.
  if (steadyTime() - Number(request.headers[PRESSED_AT]) > LOST_AFTER_MS + 1000)
    throw new LedError("EXPIRED", "The press is too old to be carried out.");
  const commands =
    command === undefined ? await readObject(request) : { [command]: value.length > 0 ? value.join("/") : undefined };
  checkAllowed(site.allowed, commands);
  const [page, press] = [headerOf(request, PAGE), headerOf(request, PRESS)];
  if (page === undefined || press === undefined) return panel.press(target, commands, request);
  void panel.pressFor(page, press, target, commands, request);
  return { status: "waiting" };
}

function checkAllowed(allowed: Allowed, commands: object): void {
  const key = Object.keys(commands).find((each) => !allowed.has(each));
  if (key === undefined) return;
  const message = `This panel does not take ${quote(key)}. Its controls are: ${listed(allowed.names ?? []) || "none"}.`;
  throw new HttpError(403, "FORBIDDEN", message);
}

async function serveSession({ password }: PanelSite, request: HttpRequest, response: ServerResponse): Promise<void> {
  expectMethod(request, "POST", "DELETE");
  const cookie =
    request.method === "POST" ? password?.signIn(request, (await readObject(request)).password) : password?.signOut();
  answer(response, 200, {}, cookie);
}

async function serveApi(
  site: PanelSite,
  [route, ...rest]: string[],
  request: HttpRequest,
  response: ServerResponse,
): Promise<void> {
  const { name, password, page, panel } = site;
  if (request.method !== "GET" && request.method !== "HEAD") checkSameSite(request);
  checkLength(request);
  if (route === "session") return serveSession(site, request, response);
  if (route === "app" && page.sendAppFile(rest.join("/"), name, response)) return;
  password?.check(request);
  if (route === "units" || route === "groups")
    return answer(response, 200, await serveTargets(site, panel[route], rest, request));
  if (rest.length > 0 || (route !== "events" && route !== "panel")) throw noRoute();
  expectMethod(request, "GET");
  if (route === "panel") return answer(response, 200, panel.report);
  const browser = `${request.socket.remoteAddress} ${request.headers["user-agent"]}`;
  panel.stream(response, { page: headerOf(request, PAGE), browser }, headerOf(request, SEEN));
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
    if (below.startsWith("/api"))
      return await serveApi(site, below.split("/").slice(2).filter(Boolean).map(decoded), request, response);
    expectMethod(request, "GET", "HEAD");
    if (below === "/") return site.page.send(request, response);
    // The page finds its routes relative to itself.
    const [path = "", query] = (request.url ?? "").split("?");
    response.writeHead(302, { location: `./${path.split("/").at(-1)}/${query ? `?${query}` : ""}` }).end();
  } catch (error) {
    answerError(response, error);
  }
}
