import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import type { ServerResponse } from "node:http";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import type { HttpRequest } from "./http";

const ICON_SIZES = [192, 512];
const BACKGROUND = "#0c0e11";

/** Its addresses are relative to api/app/. */
const manifestOf = (name: string): object => ({
  name: name || "LED",
  start_url: "../../",
  scope: "../../",
  display: "standalone",
  background_color: BACKGROUND,
  theme_color: BACKGROUND,
  icons: ICON_SIZES.map((size) => ({
    src: `icon-${size}.png`,
    sizes: `${size}x${size}`,
    type: "image/png",
    purpose: "any maskable",
  })),
});

/** The panel's one page, with its script and style inside, so that it needs no other request and no internet. */
export class PanelPage {
  private readonly html: string;
  private readonly icons: Map<string, Buffer>;
  private readonly gzipped: Buffer;
  private readonly policy: string;
  private readonly headers: Record<string, string>;

  constructor(folder: string) {
    const html = (this.html = readFileSync(join(folder, "index.html"), "utf8"));
    const iconNames = ICON_SIZES.map((size) => `icon-${size}.png`);
    this.icons = new Map(iconNames.map((name) => [name, readFileSync(join(folder, name))]));
    const hashOf = (tag: string): string => {
      const content = html.slice(html.indexOf(`<${tag}>`) + tag.length + 2, html.lastIndexOf(`</${tag}>`));
      return `'sha256-${createHash("sha256").update(content).digest("base64")}'`;
    };
    this.gzipped = gzipSync(html);
    this.headers = {
      "content-type": "text/html; charset=utf-8",
      "cache-control": "no-cache",
      vary: "accept-encoding",
      "x-content-type-options": "nosniff",
    };
    this.policy = `default-src 'none'; script-src ${hashOf("script")}; style-src ${hashOf("style")}; img-src 'self'; manifest-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'`;
  }

  send(request: HttpRequest, response: ServerResponse, frameOrigins: readonly string[]): void {
    const takesGzip = /\bgzip\b/.test(String(request.headers["accept-encoding"]));
    // Another site must not frame it and have its buttons pressed unseen.
    response.setHeader(
      "content-security-policy",
      [`${this.policy}; frame-ancestors 'self'`, ...frameOrigins].join(" "),
    );
    response.writeHead(200, { ...this.headers, ...(takesGzip && { "content-encoding": "gzip" }) });
    response.end(takesGzip ? this.gzipped : this.html);
  }

  /** What a home screen needs. False where there is no such file. */
  sendAppFile(file: string, name: string, response: ServerResponse): boolean {
    const body = file === "manifest.json" ? JSON.stringify(manifestOf(name)) : this.icons.get(file);
    const type = typeof body === "string" ? "application/manifest+json" : "image/png";
    if (body) response.writeHead(200, { "content-type": type, "cache-control": "no-cache" }).end(body);
    return body !== undefined;
  }
}
