// The foot of the page: how far the server has loaded, and whether the page will work offline.
import { button, byId } from '../../../web-shared/webview/dom';
import type { Server, ServerState } from '../server/server';
import { ownFolder, updateCopy, wholeCopy } from './offlineCopy';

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
  const root = document.documentElement.dataset;
  server.onState((state) => {
    // The server is started last, so the guard's watch ends here.
    root.page = root.page === 'incomplete' ? root.page : 'started';
    words.textContent = described(state);
    document.body.dataset.server = state.kind;
    again.hidden = state.kind !== 'failed';
    progress.hidden = state.kind === 'ready' || state.kind === 'failed';
    progress.value = state.kind === 'loading' ? DOWNLOAD_SHARE * state.share : 0;
  });
  // Only now, or the two would download the same files at once.
  void firstAnswer.then(keepForOfflineUse);
  startOnceWhole(server);
}

async function keepForOfflineUse(): Promise<void> {
  const kept = await updateCopy();
  const words = kept === ownFolder() ? 'Works offline' : 'Reload for the latest release';
  byId('offline', HTMLElement).textContent = kept ? words : 'Needs a connection to load';
}

/** A server that has never started may lack a file, and the browser may go on remembering that the file is missing. */
function startOnceWhole(server: Server): void {
  const listening = server.onState(({ kind }) => {
    if (kind === 'ready' || kind === 'failed') {
      listening.dispose();
    }
    if (kind === 'failed') {
      void wholeCopy().then((kept) => {
        if (document.body.dataset.server !== 'failed') {
          return;
        }
        if (kept === ownFolder()) {
          server.tryAgain();
        } else {
          byId('status', HTMLElement).textContent =
            'The site has changed. Reload the page. Your text is safe.';
        }
      });
    }
  });
}
