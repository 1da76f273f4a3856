// What tacls is unsure of in a listing, with a button for each meaning that the user can choose.
import type { Doubt, Notation, Range, TextEdit } from '../../../web-shared/src/protocol';
import { byId, html } from '../../../web-shared/webview/dom';
import { actionButton, counted } from '../page/controls';

const MOST_LISTED = 20;

/** The editor that holds the listing. */
export interface Listing {
  readonly text: string;
  goTo(range: Range): void;
  /** In one step of its history. */
  edit(edits: TextEdit[]): void;
  undo(): void;
}

export class Doubts {
  private readonly list = html('ul', '');
  private readonly remark = html('p', 'line');
  private listed = '';
  /** The text that the doubts are about, and the text that the last choice made. */
  private about = '';
  private chosen: string | undefined;

  constructor(
    id: string,
    private readonly listing: Listing,
  ) {
    this.remark.role = 'status';
    this.remark.tabIndex = -1;
    this.remark.addEventListener('keydown', ({ key, ctrlKey, metaKey, shiftKey }) => {
      if (key === 'z' && (ctrlKey || metaKey) && !shiftKey) {
        this.undo();
      }
    });
    byId(id, HTMLElement).append(this.remark, this.list);
  }

  show(text: string, doubts: Notation['doubts']): void {
    this.about = text;
    if (this.listing.text !== this.chosen) {
      this.remark.replaceChildren();
    }
    const signature = JSON.stringify(doubts);
    // Building the same list again would take the keyboard's focus out of it.
    if (signature !== this.listed) {
      this.listed = signature;
      const rest = doubts.length - MOST_LISTED;
      this.list.replaceChildren(
        ...doubts.slice(0, MOST_LISTED).map((doubt) => this.item(doubt)),
        ...(rest > 0 ? [html('li', '', `${counted(rest, 'more doubt')} will follow these.`)] : []),
      );
    }
  }

  private item({ range, text, message, choices }: Doubt): HTMLElement {
    const place = actionButton('place', `Line ${range.start.line + 1}`, () => this.listing.goTo(range));
    const buttons = choices.map(({ title, edits }) =>
      actionButton('choice', title, () => this.choose(edits)),
    );
    return html(
      'li',
      '',
      html('p', '', place, html('code', '', text)),
      html('p', '', message),
      html('p', 'line', ...buttons),
    );
  }

  private choose(edits: TextEdit[]): void {
    // For a moment after an edit, the buttons are still those of the old text.
    if (this.listing.text === this.about) {
      this.listing.edit(edits);
      this.chosen = this.listing.text;
      this.remark.replaceChildren(
        'Your choice is now a comment at the top of the program.',
        actionButton('', 'Undo', () => this.undo()),
      );
      // The button that was pressed is about to go.
      this.remark.focus();
    }
  }

  private undo(): void {
    if (this.listing.text === this.chosen) {
      this.listing.undo();
      this.remark.replaceChildren();
      this.remark.focus();
    }
  }
}
