// The first server. It is imported before Monaco, so that it starts up while the page builds the editor.
import { TaclsWorker } from './worker';

const PATIENCE_MS = 150;

const unused = [new TaclsWorker('serve')];

// A browser gets a worker going only while the page is idle.
await new Promise((resolve) => {
  unused[0]?.port.addEventListener('message', resolve, { once: true });
  setTimeout(resolve, PATIENCE_MS);
});

export function serverWorker(): TaclsWorker {
  return unused.pop() ?? new TaclsWorker('serve');
}
