// How a listing was read: what is in doubt, what was inferred, and each line in the house notation.
import type { LineRead, Notation } from '../../../web-shared/src/protocol';
import { byId, html, numberAround } from '../../../web-shared/webview/dom';
import { Doubts } from './doubts';
import { keepCurrent, type Parts } from './live';

/** A longer listing is shown in parts, so that an edit costs no more than in a short one. */
const PART = 200;

export function setUpReading({ session, editor, server }: Parts): void {
  const [rows, menu] = [byId('lines-read', HTMLTableSectionElement), byId('reading-part', HTMLSelectElement)];
  const doubts = new Doubts('reading-doubts', editor);
  let shown = '';

  const startOf = (line: number) => ({ start: { line, character: 0 }, end: { line, character: 0 } });
  // The cursor chooses the part, so the menu moves the cursor.
  menu.addEventListener('change', () => editor.select(startOf(menu.selectedIndex * PART)));

  rows.addEventListener('click', ({ target }) => {
    const line = numberAround(target, 'data-line');
    // A drag selects text to copy.
    if (line && (target instanceof HTMLButtonElement || getSelection()?.isCollapsed)) {
      editor.goTo(startOf(line - 1));
    }
  });
  // The table is one stop for Tab, and the arrows move within it.
  rows.addEventListener('keydown', (event) => {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    const index = (event.target as HTMLElement).closest('tr')?.sectionRowIndex;
    if (step && index !== undefined) {
      event.preventDefault();
      rows.rows[index + step]?.querySelector('button')?.focus();
    }
  });

  function markCursor(): void {
    const all = [...rows.rows];
    const current = all.find(({ dataset }) => Number(dataset.line) === session.work.line + 1);
    for (const row of all) {
      row.ariaCurrent = row === current ? 'true' : null;
      row.querySelector('button')?.setAttribute('tabindex', row === (current ?? all[0]) ? '0' : '-1');
    }
  }

  function listParts(count: number, part: number): void {
    const titles = Array.from(
      { length: Math.ceil(count / PART) },
      (_, index) => `Lines ${index * PART + 1}–${Math.min(count, (index + 1) * PART)}`,
    );
    menu.replaceChildren(...titles.map((title) => new Option(title)));
    menu.selectedIndex = part;
    menu.hidden = titles.length < 2;
  }

  session.onChange(['line'], markCursor);
  keepCurrent(session, 'reading', ['line'], async () => {
    const [{ text, lineCount }, textDocument] = [editor, editor.identity()];
    const part = Math.floor(session.work.line / PART);
    const wanted = JSON.stringify([textDocument, session.work.language, session.work.convention, part]);
    if (wanted === shown) {
      return;
    }
    if (text.trim() === '') {
      throw new Error('This program has no code yet.');
    }
    const lines = { first: part * PART + 1, last: (part + 1) * PART };
    const notation = await server.request('tacls/notation', { textDocument, lines });
    const doubted = new Set(notation.doubts.map(({ range }) => range.start.line + 1));
    shown = wanted;
    doubts.show(text, notation.doubts);
    showSummary(notation);
    listParts(lineCount, part);
    rows.replaceChildren(...(notation.lines ?? []).map((each) => rowOf(each, doubted.has(each.line))));
    markCursor();
  });
}

/** A function takes one row, or several of them would push the table out of sight. */
function showSummary({ summary = [] }: Notation): void {
  const items: HTMLElement[] = [];
  for (const [title, text] of summary) {
    if (title.startsWith(' ')) {
      items.at(-1)?.append(html('span', 'inner', ` · ${title.trim()}: `), text);
    } else {
      items.push(html('dt', '', title), html('dd', '', text));
    }
  }
  byId('inferred', HTMLElement).replaceChildren(...items);
}

function rowOf({ line, text, read_as: readAs }: LineRead, isDoubted: boolean): HTMLElement {
  const place = html('button', 'place', String(line));
  place.ariaLabel = `Go to line ${line}`;
  const row = html(
    'tr',
    isDoubted ? 'doubted' : '',
    html('td', '', place),
    html('td', '', text),
    html('td', readAs ? '' : 'skipped', readAs ?? '(skipped)'),
  );
  row.dataset.line = String(line);
  return row;
}
