// The Share dialog, and the ways out of an embedded playground.
import { messageOf } from '../../../web-shared/src/errors';
import { button, byId } from '../../../web-shared/webview/dom';
import { fragmentOf } from '../state/link';
import type { Session } from '../state/session';
import { tell } from './notice';
import type { Opener } from './opening';

/** Mail and chat programs cut off links that are much longer. */
const LONG_LINK = 8000;

export function setUpSharing(session: Session, opener: Opener): void {
  const [link, embed] = [byId('link', HTMLInputElement), byId('embed-code', HTMLTextAreaElement)];
  const remark = byId('share-remark', HTMLElement);
  const home = location.origin + location.pathname;

  function withFragment(use: (fragment: string) => void): void {
    fragmentOf(session.work).then(use, (error: unknown) => tell(messageOf(error)));
  }

  async function copy(box: HTMLInputElement | HTMLTextAreaElement): Promise<void> {
    box.select();
    try {
      await navigator.clipboard.writeText(box.value);
      remark.textContent = 'Copied.';
    } catch {
      remark.textContent =
        'The browser does not let the page copy. The text is selected, so copy it yourself.';
    }
  }

  button('share', () =>
    withFragment((fragment) => {
      history.replaceState(null, '', fragment);
      link.value = home + fragment;
      embed.value = frameFor(`${home}?embed${fragment}`);
      remark.textContent =
        link.value.length > LONG_LINK
          ? 'This link is long. Some mail and chat programs will cut it off.'
          : '';
      byId('share-dialog', HTMLDialogElement).showModal();
      link.select();
    }),
  );
  button('copy-link', () => void copy(link));
  button('copy-embed', () => void copy(embed));
  button('open-whole', () => withFragment((fragment) => window.open(home + fragment, '_blank', 'noopener')));
  button('reset', () => void opener.reset());
}

function frameFor(address: string): string {
  const escaped = address.replaceAll('&', '&amp;').replaceAll('"', '&quot;');
  return `<iframe src="${escaped}" title="tacls playground" width="100%" height="600" allow="fullscreen; clipboard-write" loading="lazy"></iframe>`;
}
