import { createHash } from "node:crypto";
import type { ServerResponse } from "node:http";
import { gzipSync } from "node:zlib";
import type { HttpRequest } from "./http";

/** The panel's one page, with its script and style inside, so that it needs no other request and no internet. */
export class PanelPage {
  private readonly gzipped: Buffer;
  private readonly headers: Record<string, string>;

  constructor(private readonly html: string) {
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
      // Another site must not frame it and have its buttons pressed unseen.
      "content-security-policy": `default-src 'none'; script-src ${hashOf("script")}; style-src ${hashOf("style")}; img-src data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'self'`,
    };
  }

  send(request: HttpRequest, response: ServerResponse): void {
    const takesGzip = /\bgzip\b/.test(String(request.headers["accept-encoding"]));
    response.writeHead(200, { ...this.headers, ...(takesGzip && { "content-encoding": "gzip" }) });
    response.end(takesGzip ? this.gzipped : this.html);
  }
}
