// Runs before the page's script, and notices if that cannot start. The message in unloaded.html shows unless
// `data-page` is `loading` or `started`. So it also shows if this file is the one that is missing.
import { wholeCopy } from './offlineCopy';

const RELOADED = 'tacls.reloaded';
/** A host may add a script of its own, which the page can do without. */
const NEEDED = 'script[src^=assets-], [rel=stylesheet][href^=assets-]';
const state = document.documentElement.dataset;
state.page = 'loading';

addEventListener('error', noticeFault, true);
// A script that is still empty on the host gives no error.
addEventListener('DOMContentLoaded', () => state.script !== 'read' && giveUp('incomplete'));

function noticeFault(event: ErrorEvent): void {
  if (event.target instanceof Element && event.target.matches(NEEDED)) {
    giveUp('incomplete');
  } else if (event.error) {
    giveUp('faulty');
  }
}

/** A page that is only `faulty` may yet start, which takes the message away. */
function giveUp(why: 'incomplete' | 'faulty'): void {
  if (state.page === 'loading') {
    state.page = why;
    void wholeCopy().then(reloadOnce);
  }
}

/** If a whole release does not start either, another reload would not help. */
function reloadOnce(folder: string): void {
  if (state.page !== 'started' && sessionStorage.getItem(RELOADED) !== folder) {
    sessionStorage.setItem(RELOADED, folder);
    location.reload();
  }
}
