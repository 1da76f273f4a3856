// The runtime's worker in Chromium, from a host that knows no media types and sets a strict policy.
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import * as path from 'node:path';
import type { Page } from 'playwright-core';
import type { Start } from '../../wasm/messages';
import { eventually } from './eventually';

const POLICY = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; connect-src 'self'";

/** Whatever the worker says: a `FromWorker`, or JSON-RPC. */
export type Said = Record<string, unknown>;

export async function staticHost(folder: string): Promise<{ address: string; close(): void }> {
  const server = createServer((request, response) => {
    const name = path.basename(request.url ?? '');
    const type = name === '' ? 'text/html' : name.endsWith('.js') ? 'text/javascript' : 'text/plain';
    const exists = request.url === `/${name}` && fs.existsSync(path.join(folder, name));
    response.writeHead(exists ? 200 : 404, { 'Content-Security-Policy': POLICY, 'Content-Type': type });
    response.end(exists && name ? fs.readFileSync(path.join(folder, name)) : '');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () => server.close(),
  };
}

export class WorkerPage {
  readonly said: Said[] = [];

  private constructor(readonly page: Page) {}

  static async start(page: Page, address: string, job: Start['job'], base = address): Promise<WorkerPage> {
    const worker = new WorkerPage(page);
    await page.exposeFunction('hear', (message: Said) => worker.said.push(message));
    await page.goto(address);
    await page.evaluate(
      'self.worker = new Worker("worker.js"); worker.onmessage = (event) => hear(event.data); 0',
    );
    await worker.post({ type: 'start', job, base });
    return worker;
  }

  async post(message: object): Promise<void> {
    await this.page.evaluate(
      (each) => (self as unknown as { worker: Worker }).worker.postMessage(each),
      message,
    );
  }

  /** Takes everything up to the first message that fits. The worker's death fits always. */
  async until(fits: (message: Said) => boolean, timeoutMs?: number): Promise<Said[]> {
    const index = await eventually(() => {
      const found = this.said.findIndex((message) => fits(message) || message.type === 'died');
      if (found < 0) {
        throw new Error(`The worker has only said ${JSON.stringify(this.said).slice(-1000)}`);
      }
      return found;
    }, timeoutMs);
    return this.said.splice(0, index + 1);
  }
}
