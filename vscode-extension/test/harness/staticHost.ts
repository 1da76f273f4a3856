// A web host on loopback that knows no media types but those of pages, scripts and styles.
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import * as path from 'node:path';

const TYPES: Record<string, string> = { '': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };

export interface StaticHost {
  port: number;
  close(): void;
}

/** Its front page is empty. */
export async function staticHost(folder: string, headers: Record<string, string> = {}): Promise<StaticHost> {
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url ?? '/', 'http://localhost');
    const file = path.join(folder, pathname);
    const isFile = fs.statSync(file, { throwIfNoEntry: false })?.isFile();
    const type = TYPES[path.extname(pathname)] ?? 'text/plain';
    response.writeHead(isFile || pathname === '/' ? 200 : 404, { ...headers, 'Content-Type': type });
    response.end(isFile ? fs.readFileSync(file) : '');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { port: (server.address() as AddressInfo).port, close: () => server.close().closeAllConnections() };
}
