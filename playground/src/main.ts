// The playground: an editor with the real server behind it, and the views beside it. docs/playground.md describes it.
import './server/firstWorker';
import { button, byId } from '../../web-shared/webview/dom';
import { asset, languages } from './built';
import { Editor } from './editor/editor';
import { listFindings } from './editor/findings';
import { registerLanguages } from './editor/languages';
import { setUpAppearance } from './page/appearance';
import { setUpBook } from './page/book';
import { bindMenu, bindText } from './page/controls';
import { setUpFiles } from './page/files';
import { setUpLibrary } from './page/library';
import { IS_EMBEDDED, Opener } from './page/opening';
import { setUpPresenting } from './page/presenting';
import { followReplacements } from './page/replacing';
import { setUpSharing } from './page/sharing';
import { setUpSplitter } from './page/splitter';
import { showStatus } from './page/status';
import { connectMonaco } from './server/monacoClient';
import { Server } from './server/server';
import { Session } from './state/session';
import { setUpViews } from './views/views';

self.MonacoEnvironment = { getWorker: () => new Worker(asset('editor-worker.js')) };
document.body.classList.toggle('embedded', IS_EMBEDDED);
registerLanguages();
setUpAppearance();
setUpSplitter();

// They hear of each change in this order, so the server is told only of what the editor already shows.
const session = new Session();
const editor = new Editor(session);
const server = new Server(session, editor);
const opener = new Opener(session);
const parts = { session, editor, server };
const catalog = server.catalog();
const analyses = catalog.then((known) => known.analyses);

bindMenu(
  session,
  'language',
  'language',
  languages.map(({ id, title }) => ({ name: id, title })),
);
bindText(session, byId('title', HTMLInputElement), 'title');
bindMenu(session, 'hints', 'hints', analyses);
setUpBook(parts);
button('show-sets', () => editor.perform('editor.action.showHover'));
button('show-fixes', () => editor.perform('editor.action.quickFix'));
button('undo', () => editor.perform('undo'));
button('help', () => byId('help-dialog', HTMLDialogElement).showModal());
listFindings(editor, server);
showStatus(server, catalog);
setUpLibrary(opener, editor);
followReplacements(session, editor, opener);
setUpSharing(session, opener);

// The graph has a frame of its own, whose drops and keys the page would not hear of.
const listeners = [setUpFiles(session, editor, server, opener), setUpPresenting(session)];
setUpViews(parts, catalog, opener, (frame) => listeners.forEach((listen) => listen(frame)));

// The page is drawn before this script runs. Until now, a click on it would have been lost.
document.querySelectorAll('body > [inert]').forEach((part) => part.removeAttribute('inert'));
await opener.start();
connectMonaco(server);
