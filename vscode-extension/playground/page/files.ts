// Programs that come in by pasting, dropping or Open, and files that go out.
import { toBase64 } from '../../src/base64';
import { messageOf } from '../../src/errors';
import type { LanguageChange, Recognised } from '../../src/protocol';
import { button, byId } from '../../webview/dom';
import { languageNamed } from '../built';
import type { Editor } from '../editor/editor';
import { fileNameOf } from '../server/commands';
import type { Server } from '../server/server';
import { MOST_BYTES } from '../state/link';
import type { Session } from '../state/session';
import { BLANK } from '../state/work';
import { tell } from './notice';
import type { Opener } from './opening';

export function download(name: string, text: string, type = 'text/plain'): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  URL.revokeObjectURL(href);
}

/** Gives the function that makes another document of the page, such as a frame's, take dropped files. */
export function setUpFiles(
  session: Session,
  editor: Editor,
  server: Server,
  opener: Opener,
): (target: Window) => void {
  const chooser = byId('file', HTMLInputElement);

  async function recognise(content: Blob, name?: string): Promise<Recognised> {
    return server.request('tacls/recognise', {
      bytes: toBase64(new Uint8Array(await content.arrayBuffer())),
      name,
    });
  }

  async function open(file: File | undefined): Promise<void> {
    if (!file) {
      return;
    }
    try {
      if (file.size > MOST_BYTES) {
        throw new Error(`the playground takes files of up to ${MOST_BYTES / 1e6} MB`);
      }
      const { tab, analysis, hints, convention } = session.work;
      const { text, language } = await recognise(file, file.name);
      opener.open(
        { ...BLANK, tab, analysis, hints, convention, text, language, title: file.name },
        { isOwn: true },
      );
    } catch (error) {
      tell(`${file.name} was not opened: ${messageOf(error)}.`);
    }
  }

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
    const [{ uri }, before] = [editor, session.work.language];
    const { language, notRead } = await recognise(new Blob([editor.text.slice(0, MOST_BYTES)]));
    // While the server was loading, the user may have chosen a language or another program.
    if (!notRead && session.work.language === before && editor.uri === uri) {
      follow(language);
    }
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

  server.onMessage(({ method, params }) => {
    if (method === 'tacls/language' && (params as LanguageChange).uri === editor.identity().uri) {
      follow((params as LanguageChange).language);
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
  button('open', () => chooser.click());
  chooser.addEventListener('change', () => void open(chooser.files?.[0]).then(() => (chooser.value = '')));
  button('download', () => download(fileNameOf(session.work), session.work.text));
  takeDrops(window);
  return takeDrops;
}
