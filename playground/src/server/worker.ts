// Starts a worker that runs tacls, and tells when it has gone.
import type { FromWorker, Start } from '../../../wasm/src/messages';
import { asset } from '../built';
import { newId } from '../newId';

export class TaclsWorker {
  private readonly name = `tacls-${newId()}`;
  readonly port = new Worker(asset('watched.js'), { name: this.name });
  /** Rejects if the worker ends first. */
  readonly ready: Promise<void>;
  /** Gives the reason. It never rejects. */
  readonly ended: Promise<string>;
  onMessage: (message: FromWorker) => void = () => undefined;
  end: (reason: string) => void = () => undefined;

  constructor(job: Start['job']) {
    this.ended = new Promise((resolve) => (this.end = resolve));
    this.ready = new Promise((resolve, reject) => {
      void this.ended.then((reason) => {
        this.port.terminate();
        reject(new Error(reason));
      });
      this.port.addEventListener('message', ({ data }: MessageEvent<FromWorker>) => {
        if (data.type === 'ready') {
          resolve();
        } else if (data.type === 'died') {
          this.end(data.reason);
        } else {
          this.onMessage(data);
        }
      });
    });
    this.ready.then(() => this.watchLock()).catch(() => undefined);
    this.port.addEventListener('error', (event) => {
      event.preventDefault();
      this.end(event.message || 'One of its files could not be loaded.');
    });
    this.port.postMessage({ type: 'start', job, base: asset('runtime/') } satisfies Start);
  }

  /** The worker holds this lock for as long as it lives. */
  private async watchLock(): Promise<void> {
    await navigator.locks.request(this.name, () => this.end('The browser ended it.'));
  }
}
