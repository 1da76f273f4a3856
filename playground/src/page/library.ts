// The dialog that lists the examples by topic, and the user's saved work.
import { EXAMPLES } from '../../../web-shared/src/examples';
import { button, byId, html } from '../../../web-shared/webview/dom';
import type { Editor } from '../editor/editor';
import { isOfEmbed } from '../state/keeper';
import type { Saved } from '../state/shelf';
import { BLANK } from '../state/work';
import { actionButton } from './controls';
import { workOf } from './examples';
import { showsOnly } from './layout';
import { IS_EMBEDDED, type Opener } from './opening';

const PREVIEW_LENGTH = 60;

export function setUpLibrary(opener: Opener, editor: Editor): void {
  const [dialog, topics] = [byId('library', HTMLDialogElement), byId('topics', HTMLElement)];

  function card(title: string, description: string, open: () => void): HTMLElement {
    return actionButton('card', [html('strong', '', title), html('span', '', description)], () => {
      dialog.close();
      open();
      // On a touch screen, the focus would bring up the keyboard.
      if (!showsOnly('view') && matchMedia('(pointer: fine)').matches) {
        editor.focus();
      }
    });
  }

  function savedCard({ id, time, work, refused }: Saved): HTMLElement {
    const when = new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
    const preview = work.text.trim().slice(0, PREVIEW_LENGTH);
    const origin = isOfEmbed(id) && !IS_EMBEDDED ? ', from a course page' : '';
    const heading = `${work.title}, ${when}${origin}${refused ? ', not saved' : ''}`;
    const rename = actionButton('', 'Rename', () => {
      const title = prompt('A new name for this program:', work.title)?.trim();
      if (title) {
        opener.rename(id, title);
        showSaved();
      }
    });
    const remove = actionButton('', 'Delete', () => {
      if (confirm(`Delete ${work.title}, your work of ${when}?`)) {
        opener.remove(id);
        showSaved();
      }
    });
    return html(
      'div',
      'saved',
      card(heading, preview, () => opener.open(work, { id })),
      rename,
      remove,
    );
  }

  function show(title: string, sections: HTMLElement[]): void {
    byId('library-title', HTMLElement).textContent = title;
    topics.replaceChildren(...sections);
    dialog.showModal();
    topics.querySelector('button')?.focus();
  }

  function showExamples(): void {
    const names = new Set(EXAMPLES.map(({ topic }) => topic));
    const sections = [...names].map((name) => {
      const examples = EXAMPLES.filter(({ topic }) => topic === name);
      const cards = examples.map((each) =>
        card(each.label, each.description, () => opener.open(workOf(each))),
      );
      return html('section', '', html('h3', '', name), ...cards);
    });
    show('Examples', sections);
  }

  function showSaved(): void {
    const empty = card('A new, empty program', 'Type or paste your own', () => opener.open(BLANK));
    show('Your work', [empty, ...opener.saved().map(savedCard)]);
  }

  button('examples', showExamples);
  button('saved', showSaved);
}
