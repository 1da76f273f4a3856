// Programs that come in by pasting, dropping or Open, and files that go out.
import { toBase64 } from '../../../web-shared/src/base64';
import { messageOf } from '../../../web-shared/src/errors';
import type { LanguageChange, Recognised } from '../../../web-shared/src/protocol';
import { button, byId } from '../../../web-shared/webview/dom';
import { languageNamed } from '../built';
import type { Editor } from '../editor/editor';
import type { Server } from '../server/server';
import { MOST_BYTES } from '../state/link';
import type { Session } from '../state/session';
import { BLANK, type Work } from '../state/work';
import { offerEncodings } from './encodings';
import { tell } from './notice';
import type { Opener } from './opening';
import { setUpReadingNotice } from './readingNotice';

export function download(name: string, text: string, type = 'text/plain'): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  URL.revokeObjectURL(href);
}

export function recognise(server: Server, bytes: Uint8Array, name?: string): Promise<Recognised> {
  return server.request('tacls/recognise', { bytes: toBase64(bytes), name });
}

/** Makes a button open a file, and says why if that fails. Gives the way to open a file that came otherwise. */
export function takeFiles(
  buttonId: string,
  chooserId: string,
  use: (file: File) => Promise<void>,
): (file: File | undefined) => Promise<void> {
  async function open(file: File | undefined): Promise<void> {
    if (!file) {
      return;
    }
    try {
      if (file.size > MOST_BYTES) {
        throw new Error(`the playground takes files of up to ${MOST_BYTES / 1e6} MB`);
      }
      await use(file);
    } catch (error) {
      tell(`${file.name} was not opened: ${messageOf(error)}.`);
    }
  }

  const chooser = byId(chooserId, HTMLInputElement);
  button(buttonId, () => chooser.click());
  chooser.addEventListener('change', () => void open(chooser.files?.[0]).then(() => (chooser.value = '')));
  return open;
}

/** A program that came from a file has that file's name. */
function downloadName({ title, language }: Work): string {
  const name = title.trim() === '' || title === BLANK.title ? 'program' : title.trim();
  return /\.[a-z]\w{0,5}$/i.test(name) ? name : name + (languageNamed(language)?.extension ?? '');
}

/** Gives the function that makes another document of the page, such as a frame's, take dropped files. */
export function setUpFiles(
  session: Session,
  editor: Editor,
  server: Server,
  opener: Opener,
): (target: Window) => void {
  const tellOfReading = setUpReadingNotice({ session, editor, server });
  const open = takeFiles('open', 'file', async (file) => {
    const { tab, analysis, hints, convention } = session.work;
    const bytes = new Uint8Array(await file.arrayBuffer());
    const { text, language } = await recognise(server, bytes, file.name);
    const fresh = { ...BLANK, text, language, title: file.name };
    const earlier = opener.saved().find(({ work }) => work.title === file.name && work.text === text);
    const work = { ...(earlier?.work ?? fresh), tab, analysis, hints, convention };
    opener.open(work, { id: earlier?.id, isOwn: true });
    offerEncodings(file.name, bytes, editor);
    void tellOfReading();
  });

  function follow(language: string): void {
    if (language !== session.work.language) {
      session.change({ language });
      tell(
        `This looks like ${languageNamed(language)?.title ?? language}. If it is not, change the language above the editor.`,
      );
    }
  }

  /** The server follows only a text that plainly shows its language. A pasted program that shows none is TAC. */
  async function followPaste(): Promise<void> {
    const [{ uri }, { id }, before] = [editor, opener, session.work.language];
    const bytes = new TextEncoder().encode(editor.text.slice(0, MOST_BYTES));
    const { language, notRead } = await recognise(server, bytes);
    // While the server was loading, the user may have chosen a language or another program, or undone the paste.
    if (!notRead && session.work.language === before && editor.uri === uri && opener.id === id) {
      follow(language);
    }
    await tellOfReading();
  }

  function takeDrops(target: Window): void {
    const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes('Files');
    target.addEventListener('dragover', (event) => hasFiles(event) && event.preventDefault(), true);
    target.addEventListener(
      'drop',
      (event) => {
        if (hasFiles(event)) {
          event.preventDefault();
          void open(event.dataTransfer?.files[0]);
        }
      },
      true,
    );
  }

  // The server's word on an older text is late if the language has been set since, as by Undo.
  let setAt = 0;
  session.watch(['language'], () => (setAt = editor.version));
  server.onMessage(({ method, params }) => {
    const change = params as LanguageChange;
    if (method === 'tacls/language' && change.uri === editor.identity().uri && change.version >= setAt) {
      follow(change.language);
    }
  });
  editor.onPastedProgram(() => void followPaste().catch((error: unknown) => tell(messageOf(error))));
  window.addEventListener(
    'paste',
    (event) => {
      // A word processor puts a picture beside the text that it copies. A file manager gives at most the file's name.
      const [file, text] = [event.clipboardData?.files[0], event.clipboardData?.getData('text/plain')];
      if (file && (!text || text.endsWith(file.name))) {
        event.preventDefault();
        event.stopPropagation();
        void open(file);
      }
    },
    true,
  );
  for (const id of ['download', 'download-unsaved']) {
    button(id, () => download(downloadName(session.work), session.work.text));
  }
  takeDrops(window);
  return takeDrops;
}
