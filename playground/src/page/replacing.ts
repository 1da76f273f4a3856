// A program that is pasted or typed over another is new work. The old one keeps its place under Your work,
// and Undo goes back to it, with its name and language.
import type { Editor } from '../editor/editor';
import type { Session } from '../state/session';
import { BLANK, type Work } from '../state/work';
import { tell } from './notice';
import type { Opener } from './opening';

/** Fewer characters than this are a word, not a program. */
const SHORTEST_PROGRAM = 8;
const [MOST, NEARLY_ALL] = [0.5, 0.9];

export function followReplacements(session: Session, editor: Editor, opener: Opener): void {
  /** The work on the far side of each replacement, by the text at which Undo or Redo would arrive. */
  const beyond = new Map<string, { id: string; work: Work }>();
  session.onOpen(() => beyond.clear());

  editor.onStep(({ removed, added, isRetraced }) => {
    const here = { id: opener.id, work: session.work };
    if (isRetraced) {
      const there = beyond.get(editor.text);
      if (there) {
        beyond.delete(there.work.text);
        beyond.set(here.work.text, here);
        opener.moveTo(there.work, there.id);
        session.change({ text: editor.text, title: there.work.title, language: there.work.language });
        tell('');
      }
    } else if (covers(removed, MOST, here.work.text)) {
      beyond.set(here.work.text, here);
      opener.moveTo(BLANK);
      const title = covers(removed, NEARLY_ALL, here.work.text) ? BLANK.title : here.work.title;
      session.change({ text: editor.text, title });
    } else if (covers(added, MOST, here.work.text)) {
      // It is the same work, but so large a paste may change its language.
      beyond.set(here.work.text, here);
    }
  });
}

function covers(characters: number, share: number, text: string): boolean {
  return characters >= SHORTEST_PROGRAM && characters > share * text.length;
}
