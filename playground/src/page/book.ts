// The Book menu. A comment in the program overrides it, and the menu then shows the comment's choice.
import { Refresher } from '../../../web-shared/src/refresher';
import { byId } from '../../../web-shared/webview/dom';
import { conventions } from '../built';
import type { Parts } from '../views/live';
import { bindMenu } from './controls';

const DELAY_MS = 250;

export function setUpBook({ session, editor, server }: Parts): void {
  const [menu, label] = [byId('convention', HTMLSelectElement), byId('book', HTMLElement)];
  bindMenu(session, 'convention', 'convention', conventions);

  async function follow(): Promise<void> {
    // Most programs have no such comment, and need not ask.
    const chosen = /convention/i.test(session.work.text)
      ? await server.request('tacls/convention', { textDocument: editor.identity() }).catch(() => undefined)
      : undefined;
    const line = chosen?.line === undefined ? undefined : chosen.line + 1;
    menu.value = chosen && line ? chosen.convention : session.work.convention;
    menu.disabled = line !== undefined;
    menu.title = line
      ? `The comment on line ${line} chooses the book`
      : 'The book whose habits the tables follow';
    label.textContent = line ? `Book (line ${line})` : 'Book';
  }

  const refresher = new Refresher(follow, DELAY_MS);
  session.watch(['text', 'language', 'convention'], () => refresher.request());
}
