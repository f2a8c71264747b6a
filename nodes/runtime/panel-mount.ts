import type { ServerResponse } from "node:http";
import type { NodeAPI } from "node-red";
import { invalid } from "../../lib/errors";
import { answerError, bodyError, cookiesOf, type HttpRequest } from "../../lib/panel/http";
import { isPanelRoute, type PanelSite, servePanel } from "../../lib/panel/routes";
import { quote } from "../../lib/values/text";
import { onAppError } from "../private-parts";

type Next = (error?: unknown) => void;
type Middleware = (request: HttpRequest, response: ServerResponse, next: Next) => unknown;

interface Mounted {
  owner: string;
  site: PanelSite;
}

/** Express cannot remove a route, so each app gets one handler, and the panels come and go in its table. */
const tables = new WeakMap<object, Map<string, Mounted>>();

/** Node-RED leaves `httpNodeMiddleware` to each node. */
export function middlewareOf({ settings }: NodeAPI): Middleware[] {
  return [(settings as { httpNodeMiddleware?: unknown }).httpNodeMiddleware]
    .flat()
    .filter((each): each is Middleware => typeof each === "function");
}

function runThrough(
  [first, ...rest]: Middleware[],
  request: HttpRequest,
  response: ServerResponse,
  fail: Next,
  serve: () => void,
): void {
  if (!first) return serve();
  const next: Next = (error) => (error ? fail(error) : runThrough(rest, request, response, fail, serve));
  try {
    Promise.resolve(first(request, response, next)).catch(fail);
  } catch (error) {
    fail(error);
  }
}

/** What a middleware finds on the request of an HTTP In node. */
function dressAsRoute(request: HttpRequest, path: string): void {
  const dressed = request as HttpRequest & Partial<Record<"cookies" | "signedCookies" | "route", object>>;
  dressed.cookies ??= Object.fromEntries(cookiesOf(request).reverse());
  dressed.signedCookies ??= {};
  dressed.route ??= { path, methods: { [String(request.method).toLowerCase()]: true }, stack: [] };
}

function tableOf(RED: NodeAPI): Map<string, Mounted> {
  const known = tables.get(RED.httpNode);
  if (known) return known;
  const table = new Map<string, Mounted>();
  tables.set(RED.httpNode, table);
  const panelAt = (url: string): string | undefined =>
    [...table.keys()].find(
      (each) => url.toLowerCase().startsWith(`/${each}`) && isPanelRoute(url.slice(each.length + 1)),
    );
  onAppError(RED, (error, request, response, next) => {
    const root = String(RED.settings.httpNodeRoot || "/").replace(/\/$/, "");
    const [url = ""] = (request.url ?? "").split("?");
    const { status = 500, type } = error as { status?: number; type?: string };
    const isOfBody = status < 500 && (type !== undefined || request.headers["content-encoding"] !== undefined);
    if (isOfBody && url.startsWith(root) && panelAt(url.slice(root.length))) answerError(response, bodyError(error));
    else next(error);
  });
  RED.httpNode.use((request, response, next) => {
    const path = panelAt(request.path);
    if (path === undefined) return next();
    const below = request.path.slice(path.length + 1);
    dressAsRoute(request, request.path);
    runThrough(middlewareOf(RED), request, response, next, () => {
      // A deploy may have come while the middleware was working.
      const mounted = table.get(path);
      if (mounted) void servePanel(mounted.site, below, request, response);
      else next();
    });
  });
  return table;
}

/** Gives the function that takes the routes away again. */
export function mountPanel(RED: NodeAPI, path: string, mounted: Mounted): () => void {
  const table = tableOf(RED);
  const key = path.toLowerCase();
  const other = table.get(key);
  if (other)
    throw invalid(`path: /${path} is already used by the panel ${quote(other.owner)}. Give this one another path.`);
  table.set(key, mounted);
  return () => table.delete(key);
}
