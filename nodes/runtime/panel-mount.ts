import type { ServerResponse } from "node:http";
import type { NodeAPI } from "node-red";
import { invalid } from "../../lib/errors";
import type { HttpRequest } from "../../lib/panel/http";
import { isPanelRoute, type PanelSite, servePanel } from "../../lib/panel/routes";
import { quote } from "../../lib/values/text";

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

function tableOf(RED: NodeAPI): Map<string, Mounted> {
  const known = tables.get(RED.httpNode);
  if (known) return known;
  const table = new Map<string, Mounted>();
  tables.set(RED.httpNode, table);
  RED.httpNode.use((request, response, next) => {
    const belowOf = (path: string): string => request.path.slice(path.length + 1);
    const path = [...table.keys()].find(
      (each) => request.path.toLowerCase().startsWith(`/${each}`) && isPanelRoute(belowOf(each)),
    );
    if (path === undefined) return next();
    const below = belowOf(path);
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
