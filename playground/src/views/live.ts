// Keeps a view up to date while its tab is shown.
import { messageOf } from '../../../web-shared/src/errors';
import { Refresher } from '../../../web-shared/src/refresher';
import { byId } from '../../../web-shared/webview/dom';
import type { Editor } from '../editor/editor';
import { actionButton } from '../page/controls';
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

/** Calls `update` when the tab is opened, and after the fields change. It reports its own failures. */
export function whileShown(
  session: Session,
  tab: string,
  fields: Field[],
  update: () => Promise<void>,
): void {
  const refresher = new Refresher(() => (session.work.tab === tab ? update() : Promise.resolve()), DELAY_MS);
  session.watch(['tab', ...fields], () => refresher.request());
}

/**
 * If `update` throws, the message is shown in place of the view's result. From a change until the answer to it, the
 * result is marked as busy, which fades it. A result that the user was not watching meanwhile is hidden.
 */
export function keepCurrent(
  session: Session,
  tab: string,
  fields: Field[],
  update: () => Promise<void>,
): void {
  const [result, problem] = [byId(`${tab}-result`, HTMLElement), byId(`${tab}-problem`, HTMLElement)];
  const leavePractice = actionButton('', 'Turn practice mode off', () => session.change({ practice: false }));
  let changes = 0;

  function hide(): void {
    result.hidden = true;
    problem.textContent = '';
  }

  session.onOpen(hide);
  session.onChange(['practice'], hide);
  session.watch([...PROGRAM, ...fields], () => {
    changes++;
    result.ariaBusy = 'true';
    if (session.work.tab !== tab) {
      hide();
    }
  });
  whileShown(session, tab, [...PROGRAM, ...fields], async () => {
    const asked = changes;
    const message = await update().then(() => '', messageOf);
    if (asked === changes) {
      problem.textContent = message;
      if (message.startsWith('Practice mode')) {
        problem.append(leavePractice);
      }
      result.hidden = message !== '';
      result.ariaBusy = 'false';
    }
  });
}
