// Lays graphs out in a worker, which unlike the page can be stopped when a graph takes too long.
import { type Geometry, type GraphvizOutput, readGeometry } from './geometry';

/** The bundle of worker.ts, put here by the build: a webview cannot load a worker from a file. */
declare const WORKER_SOURCE: string;

const TIMEOUT_MS = 15_000;

export class Layout {
  private readonly script = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }));
  private worker: Worker | undefined;
  private last: { dot: string; geometry: Promise<Geometry> } | undefined;

  /**
   * `plainer` is tried if Graphviz gives up on `dot`, as it does on some clusters.
   * Calls take turns. Rejects with a message for the user.
   */
  place(dot: string, plainer: () => string): Promise<Geometry> {
    if (this.last?.dot !== dot) {
      const turn = Promise.allSettled([this.last?.geometry]);
      this.last = { dot, geometry: turn.then(() => this.compute(dot, plainer)) };
    }
    return this.last.geometry;
  }

  private async compute(dot: string, plainer: () => string): Promise<Geometry> {
    const output = (await this.run(dot)) ?? (await this.run(plainer()));
    if (output === null) {
      throw new Error('This graph could not be laid out.');
    }
    return readGeometry(JSON.parse(output) as GraphvizOutput);
  }

  private run(dot: string): Promise<string | null> {
    const worker = (this.worker ??= new Worker(this.script));
    const discard = () => {
      worker.terminate();
      this.worker = undefined;
    };
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        discard();
        reject(
          new Error(`This graph is too large to draw: its layout took over ${TIMEOUT_MS / 1000} seconds.`),
        );
      }, TIMEOUT_MS);
      const finish = (output: string | null) => {
        clearTimeout(timer);
        if (output === null) {
          // A failure can leave Graphviz's memory in any state.
          discard();
        }
        resolve(output);
      };
      worker.onmessage = (event: MessageEvent<string | null>) => finish(event.data);
      worker.onerror = () => finish(null);
      worker.postMessage(dot);
    });
  }
}
