// Leads the user to the tab Read as, when a program is in another notation or tacls is unsure of it.
import { editor as monaco } from 'monaco-editor/editor';
import { isDoubt } from '../../../web-shared/src/doubts';
import type { Parts } from '../views/live';
import { actionButton, counted } from './controls';
import { showPane, showsOnly } from './layout';
import { isAsking, tell } from './notice';

/** The start of a listing shows its notation. */
const SAMPLE = { first: 1, last: 50 };

/** Gives the function to call when the user has brought in a program. */
export function setUpReadingNotice({ session, editor, server }: Parts): () => Promise<void> {
  const tab = () => document.querySelector<HTMLElement>('[aria-controls=reading]');
  const check = actionButton('', 'Check', () => {
    showPane('view');
    session.change({ tab: 'reading' });
    tell('');
    tab()?.focus();
  });
  session.onChange(['text', 'tab'], () => check.isConnected && tell(''));

  monaco.onDidChangeMarkers(() => {
    const markers = session.work.language === 'tac' ? monaco.getModelMarkers({ resource: editor.uri }) : [];
    tab()?.classList.toggle('doubted', markers.some(isDoubt));
  });

  return async () => {
    const { text } = editor;
    // Other languages have no notations, and the server says so by refusing.
    const read = await server
      .request('tacls/notation', { textDocument: editor.identity(), lines: SAMPLE })
      .catch(() => null);
    const isShown = session.work.tab === 'reading' && !showsOnly('program');
    if (!read || isShown || isAsking() || editor.text !== text) {
      return;
    }
    const doubts = read.doubts.length > 0 ? `, with ${counted(read.doubts.length, 'doubt')}` : '';
    if (doubts || read.lines?.length || !read.isListing) {
      tell(`tacls read this as ${read.form}${doubts}.`, check);
    }
  };
}
