// The plainest of web hosts: it serves a folder under a path, and knows only the types that no page can do without.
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
const PREFIX = '/course/playground/';

export class Host {
  origin = '';
  /** Each request's method and path. */
  readonly requests: string[] = [];
  /** Pages of the test's own, by their paths. */
  readonly pages = new Map<string, string>();
  /** Requests for these paths lose their connection. */
  broken: RegExp | undefined;
  /** Requests for the server's files wait for this. */
  runtimeAllowed: Promise<unknown> = Promise.resolve();
  private readonly server = http.createServer((request, response) => void this.answer(request, response));

  constructor(private readonly folder: string) {}

  get address(): string {
    return this.origin + PREFIX;
  }

  async start(): Promise<void> {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    this.origin = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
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
    const file = path.join(this.folder, pathname.replace(PREFIX, '') || 'index.html');
    if (this.broken?.test(pathname)) {
      response.destroy();
    } else if (this.pages.has(pathname)) {
      response.writeHead(200, { 'Content-Type': 'text/html' }).end(this.pages.get(pathname));
    } else if (pathname.startsWith(PREFIX) && fs.existsSync(file)) {
      const type = TYPES[path.extname(file)] ?? 'application/octet-stream';
      response
        .writeHead(200, { 'Content-Type': type, 'Cache-Control': 'no-store' })
        .end(fs.readFileSync(file));
    } else {
      response.writeHead(404).end();
    }
  }
}
