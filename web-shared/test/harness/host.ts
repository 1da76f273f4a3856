// The plainest of web hosts, on loopback. It knows only the media types that no page can do without.
import { once } from 'node:events';
import * as fs from 'node:fs';
import * as http from 'node:http';
import type { AddressInfo } from 'node:net';
import * as path from 'node:path';

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

export class Host {
  port = 0;
  /** Each request's method and path. */
  readonly requests: string[] = [];
  /** Pages of the test's own, by their paths. */
  readonly pages = new Map<string, string>();
  /** Sent with every answer, also when a file is missing. */
  headers: Record<string, string> = { 'Cache-Control': 'no-store' };
  /** If there is such a page, a missing file gets it with status 200, and not a 404. */
  pageForMissing: string | undefined;
  /** Where every request for the folder is sent on to. */
  redirect: string | undefined;
  /** Requests for these paths lose their connection. */
  broken: RegExp | undefined;
  /** Requests for the server's files wait for this. */
  runtimeAllowed: Promise<unknown> = Promise.resolve();
  private readonly server = http.createServer((request, response) => void this.answer(request, response));

  /** It serves `folder` under the path `prefix`. */
  constructor(
    public folder: string,
    private readonly prefix = '/course/playground/',
  ) {}

  get origin(): string {
    return `http://127.0.0.1:${this.port}`;
  }

  get address(): string {
    return this.origin + this.prefix;
  }

  /** After a stop, it comes back at the same address. */
  async start(): Promise<this> {
    await once(this.server.listen(this.port, '127.0.0.1'), 'listening');
    this.port = (this.server.address() as AddressInfo).port;
    return this;
  }

  stop(): void {
    this.server.close().closeAllConnections();
  }

  private async answer(request: http.IncomingMessage, response: http.ServerResponse): Promise<void> {
    const { pathname } = new URL(request.url ?? '', this.origin);
    this.requests.push(`${request.method} ${request.url}`);
    if (pathname.includes('/runtime/')) {
      await this.runtimeAllowed;
    }
    const file = path.join(this.folder, pathname.replace(this.prefix, '') || 'index.html');
    const found = pathname.startsWith(this.prefix) && fs.statSync(file, { throwIfNoEntry: false });
    const send = (status: number, headers = {}, body?: string | Buffer) =>
      response.writeHead(status, { ...this.headers, ...headers }).end(body);

    if (this.broken?.test(pathname)) {
      response.destroy();
    } else if (this.redirect && pathname.startsWith(this.prefix)) {
      send(302, { Location: this.redirect });
    } else if (!this.pages.has(pathname) && found && found.isFile()) {
      const ETag = `"${found.size}-${found.mtimeMs}"`;
      if (request.headers['if-none-match'] === ETag) {
        send(304, { ETag });
      } else {
        const type = TYPES[path.extname(file)] ?? 'application/octet-stream';
        send(200, { ETag, 'Content-Type': type }, fs.readFileSync(file));
      }
    } else {
      const page = this.pages.get(pathname) ?? this.pageForMissing;
      send(page === undefined ? 404 : 200, { 'Content-Type': 'text/html' }, page);
    }
  }
}
