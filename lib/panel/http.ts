import type { IncomingMessage, ServerResponse } from "node:http";
import { withPlusSigns } from "../commands/query-steps";
import { asLedError, type ErrorCode, invalid } from "../errors";
import { unwrap } from "../values/text";
import { isRecord } from "../values/value";
import type { Failure } from "./api";

export const LARGEST_BODY = 64 * 1024;
const NO_OBJECT =
  'The body is not a JSON object in UTF-8. Send one such as {"brightness": 50} or {"scene": "Keynote"}.';

/** As the HTTP example has them. Any other code is 503. */
const STATUSES: Readonly<Partial<Record<ErrorCode, number>>> = {
  INVALID: 400,
  UNSUPPORTED: 400,
  REFUSED: 409,
  TIMEOUT: 504,
};

/** A request that is turned away before it is a command. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    readonly headers: Record<string, string> = {},
  ) {
    super(message);
  }
}

/** Node-RED's own body parsers may have been at the request before us. */
export type HttpRequest = IncomingMessage & { body?: unknown };

export const NEVER_CACHED = { "cache-control": "no-store", "x-content-type-options": "nosniff" };

export function answer(
  response: ServerResponse,
  status: number,
  body: unknown,
  headers: Record<string, string> = {},
): void {
  response.writeHead(status, {
    "content-type": "application/json; charset=utf-8",
    ...NEVER_CACHED,
    ...headers,
  });
  response.end(JSON.stringify(body));
}

export function answerError(response: ServerResponse, thrown: unknown): void {
  if (response.headersSent) return void response.destroy();
  if (thrown instanceof HttpError)
    return answer(response, thrown.status, { code: thrown.code, message: thrown.message }, thrown.headers);
  answer(response, STATUSES[asLedError(thrown).code] ?? 503, failureOf(thrown));
}

export function failureOf(thrown: unknown): Failure {
  const { code, message, cause } = asLedError(thrown);
  return { code, message, units: isRecord(cause) ? (cause.units as Failure["units"]) : undefined };
}

export function headerOf({ headers }: HttpRequest, name: string): string | undefined {
  const value = headers[name];
  return typeof value === "string" ? value : undefined;
}

const tooLarge = (): HttpError =>
  new HttpError(413, "INVALID", "The body is over the limit of 64 KiB.", { connection: "close" });

export function checkLength({ headers }: HttpRequest): void {
  if (Number(headers["content-length"]) > LARGEST_BODY) throw tooLarge();
}

function readBytes(request: HttpRequest): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let length = 0;
    request.on("data", (chunk: Buffer) => {
      if ((length += chunk.length) <= LARGEST_BODY) return void chunks.push(chunk);
      request.pause();
      reject(tooLarge());
    });
    request.on("end", () => resolve(Buffer.concat(chunks)));
    request.on("error", reject);
  });
}

/** The body as an object. JSON is taken under any content type, since curl and many buttons send it as a form. */
export async function readObject(request: HttpRequest): Promise<Record<string, unknown>> {
  let body = request.readableEnded ? request.body : await readBytes(request);
  if (isRecord(body)) {
    if (Buffer.byteLength(JSON.stringify(body)) > LARGEST_BODY) throw tooLarge();
    const [first = "", ...more] = Object.keys(body);
    if (!/[{"]/.test(first)) return withPlusSigns(body, request);
    if (more.length > 0 || body[first] !== "" || !first.trimStart().startsWith("{"))
      throw invalid("The body was read as a form. Send plain JSON with the header Content-Type: application/json.");
    body = first.replace(/" (?=[\d.]+%?")/g, '"+');
  }
  const object = unwrap(body);
  if (isRecord(object)) return object;
  throw invalid(NO_OBJECT);
}

export function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    // A button's "50%" is meant as it stands.
    return text;
  }
}

const pairsIn = (text: string, separator: RegExp): [name: string, value: string][] =>
  text
    .split(separator)
    .filter(Boolean)
    .map((pair) => {
      const [name = "", ...value] = pair.split("=");
      return [name, decoded(value.join("="))];
    });

export const cookiesOf = ({ headers }: HttpRequest): [string, string][] => pairsIn(headers.cookie ?? "", /;\s*/);
export const queryOf = ({ url = "" }: HttpRequest): [string, string][] =>
  pairsIn(url.split("?").slice(1).join("?"), /&/);

/** For a body that Node-RED's own parsers have failed on. Their message quotes the body, which may hold a password. */
export const bodyError = (error: unknown): Error =>
  (error as { status?: number }).status === 413 ? tooLarge() : invalid(NO_OBJECT);
