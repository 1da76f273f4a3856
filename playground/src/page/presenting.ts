// Gives the whole screen to the graph and the solver's step, or to the tables if they are open.
import { button, byId } from '../../../web-shared/webview/dom';
import type { Session } from '../state/session';
import { layOut, showPane } from './layout';

/** Gives the function that makes Escape end the presentation in a frame of the page too. */
export function setUpPresenting(session: Session): (target: Window) => void {
  const isPresenting = () => document.body.classList.contains('presenting');

  function begin(): void {
    if (session.work.tab !== 'tables') {
      session.change({ tab: 'graphs' });
    }
    document.body.classList.add('presenting');
    showPane('view');
    layOut();
    // Where the browser refuses, as on some phones, the presentation still fills the window.
    if (document.fullscreenEnabled) {
      document.documentElement.requestFullscreen().catch(() => undefined);
    }
    focusView();
  }

  /** So that the keys of a keyboard or a clicker take steps. */
  function focusView(): void {
    const canvas = byId('panel', HTMLIFrameElement).contentDocument?.getElementById('canvas');
    (session.work.tab === 'graphs' ? canvas : byId('sheets', HTMLElement))?.focus();
  }

  function end(): void {
    if (isPresenting()) {
      document.body.classList.remove('presenting');
      layOut();
      present.focus();
      if (document.fullscreenElement) {
        document.exitFullscreen().catch(() => undefined);
      }
    }
  }

  function endOnEscape(target: Window): void {
    target.addEventListener('keydown', ({ key }) => key === 'Escape' && end());
  }

  const present = button('present', begin);
  button('end-presenting', end);
  byId('text-size', HTMLElement).addEventListener('click', ({ detail: clicks }) => {
    if (isPresenting() && clicks > 0) {
      focusView();
    }
  });
  document.addEventListener('fullscreenchange', () => document.fullscreenElement ?? end());
  endOnEscape(window);
  return endOnEscape;
}
