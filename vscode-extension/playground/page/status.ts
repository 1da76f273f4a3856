// The foot of the page: how far the server has loaded, and whether the page will work offline.
import { button, byId } from '../../webview/dom';
import type { Server, ServerState } from '../server/server';

/** The rest of the bar stands for starting what was downloaded. */
const DOWNLOAD_SHARE = 0.85;

function described(state: ServerState): string {
  switch (state.kind) {
    case 'loading':
      return state.share < 1 ? 'Loading tacls… You can type already.' : 'Starting tacls…';
    case 'restarting':
      return 'tacls has stopped, and is starting again…';
    case 'ready':
      return 'Ready';
    case 'failed':
      return `tacls cannot run: ${state.reason} Your text is safe.`;
  }
}

export function showStatus(server: Server, firstAnswer: Promise<unknown>): void {
  const [words, progress] = [byId('status', HTMLElement), byId('loading', HTMLProgressElement)];
  const again = button('try-again', () => server.tryAgain());
  server.onState((state) => {
    words.textContent = described(state);
    document.body.dataset.server = state.kind;
    again.hidden = state.kind !== 'failed';
    progress.hidden = state.kind === 'ready' || state.kind === 'failed';
    progress.value = state.kind === 'loading' ? DOWNLOAD_SHARE * state.share : 0;
  });
  // Only now, or the two would download the same files at once.
  void firstAnswer.then(keepForOfflineUse);
}

async function keepForOfflineUse(): Promise<void> {
  const words = byId('offline', HTMLElement);
  try {
    await navigator.serviceWorker.register('service-worker.js');
    await navigator.serviceWorker.ready;
    words.textContent = 'Works offline';
  } catch {
    // Browsers allow it only over HTTPS or on loopback, and some not in a private window.
    words.textContent = 'Needs a connection to load';
  }
}
