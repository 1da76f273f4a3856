// The page's side of the service worker, which keeps a copy of the newest whole release.

const FIRST_PAUSE_MS = 1000;
const LONGEST_PAUSE_MS = 60_000;

/** The folder of this page's release. */
export function ownFolder(): string {
  const script = document.querySelector('script[type=module]');
  return script?.getAttribute('src')?.split('/')[0] ?? '';
}

/** Has the copy brought up to date. Gives the folder of the release that it then holds, if it holds one. */
export async function updateCopy(): Promise<string | undefined> {
  try {
    const registration = await navigator.serviceWorker.register('service-worker.js');
    if (!registration.installing) {
      // The first service worker does not answer, so its successor must be found. Offline, this fails.
      await registration.update().catch(() => undefined);
    }
    return await ask(registration.installing ?? registration.waiting ?? registration.active);
  } catch {
    // Browsers allow it only over HTTPS or on loopback, and some not in a private window.
    return undefined;
  }
}

/** Waits for an upload to end, or for the network to come back. */
export async function wholeCopy(): Promise<string> {
  for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
    const folder = await updateCopy();
    if (folder) {
      return folder;
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

function ask(worker: ServiceWorker | null): Promise<string | undefined> {
  return new Promise((resolve) => {
    const askWhenActive = () => {
      if (!worker || worker.state === 'redundant') {
        resolve(undefined);
      } else if (worker.state === 'activated') {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = ({ data }: MessageEvent<string | undefined>) => resolve(data);
        worker.postMessage(ownFolder(), [port2]);
      }
    };
    worker?.addEventListener('statechange', askWhenActive);
    askWhenActive();
  });
}
