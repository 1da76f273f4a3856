// The shared panel, in a frame of the playground. The frame keeps its keys and styles to itself.
import type { ToWebview } from '../../../web-shared/src/panel/messages';
import { startPanel } from '../../../web-shared/webview/panel';

const receive = startPanel((message) => parent.postMessage(message, location.origin));

window.addEventListener('message', ({ source, origin, data }: MessageEvent<ToWebview>) => {
  if (source === parent && origin === location.origin) {
    receive(data);
  }
});

const page = parent.document.documentElement;
const followTheme = () => (document.documentElement.dataset.theme = page.dataset.theme);
new MutationObserver(followTheme).observe(page, { attributeFilter: ['data-theme'] });
followTheme();
