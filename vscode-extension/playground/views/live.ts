// Keeps a view up to date while its tab is shown.
import { messageOf } from '../../src/errors';
import { Refresher } from '../../src/refresher';
import { byId } from '../../webview/dom';
import type { Editor } from '../editor/editor';
import type { Server } from '../server/server';
import type { Session } from '../state/session';
import type { Field } from '../state/work';

export interface Parts {
  session: Session;
  editor: Editor;
  server: Server;
}

/** What every answer of the server depends on. */
export const PROGRAM: Field[] = ['text', 'language', 'convention', 'practice'];

/** The server does one thing at a time, so a view waits for a pause in the typing. */
const DELAY_MS = 250;

/** If `update` throws, the message is shown in place of the view's result. */
export function keepCurrent(
  session: Session,
  tab: string,
  fields: Field[],
  update: () => Promise<void>,
): void {
  const [result, problem] = [byId(`${tab}-result`, HTMLElement), byId(`${tab}-problem`, HTMLElement)];
  const refresher = new Refresher(async () => {
    if (session.work.tab === tab) {
      result.ariaBusy = 'true';
      problem.textContent = await update().then(() => '', messageOf);
      result.hidden = problem.textContent !== '';
      result.ariaBusy = 'false';
    }
  }, DELAY_MS);
  session.watch(['tab', ...PROGRAM, ...fields], () => refresher.request());
}
