// The runtime's worker, on an empty page in Chromium.
import type { Page } from 'playwright-core';
import type { Start } from '../../src/messages';
import { eventually } from '../../../web-shared/test/harness/eventually';

export const STRICT_POLICY = {
  'Content-Security-Policy': "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; connect-src 'self'",
};

/** Whatever the worker says: a `FromWorker`, or JSON-RPC. */
export type Said = Record<string, unknown>;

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
