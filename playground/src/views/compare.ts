// Asks whether a second program does what the first does, and shows the report.
import type { Comparison, Culprits } from '../../../web-shared/src/protocol';
import { byId, html } from '../../../web-shared/webview/dom';
import { languageNamed } from '../built';
import { actionButton } from '../page/controls';
import { type Commands, fileNameOf } from '../server/commands';
import type { Parts } from './live';
import { onDemand } from './onDemand';
import { SecondProgram } from './secondProgram';

type Report = Omit<Comparison, 'versions'>;

const HEADINGS = {
  differs: 'The programs differ',
  proved: 'The programs do the same',
  'no-difference-found': 'No difference found, and no proof',
};

export function setUpCompare(parts: Parts, commands: Commands): void {
  const { session, editor } = parts;
  const second = new SecondProgram(parts);
  const [area, report] = [byId('compare-area', HTMLElement), byId('compare-report', HTMLElement)];
  let shown: Report | undefined;

  async function compare(): Promise<Report> {
    const { work } = session;
    if (work.other.trim() === '') {
      throw new Error('Paste or open the second program first.');
    }
    // Messages name the files. One without an extension has its language recognised.
    const [before, after] = [fileNameOf(work, 'BEFORE'), 'AFTER'];
    const language = languageNamed(work.otherLanguage) ? [`--after-language=${work.otherLanguage}`] : [];
    const args = ['compare', before, after, ...language, '--format=json', '--in-editor'];
    let json = '';
    const { messages } = await commands.run(
      { args, files: { [before]: work.text, [after]: work.other }, input: '' },
      (text) => (json += text),
    );
    if (json === '') {
      throw new Error(messages);
    }
    return JSON.parse(json) as Report;
  }

  function selectFirst(line: number): void {
    editor.select({ start: { line: line - 1, character: 0 }, end: { line, character: 0 } });
    editor.focus();
  }

  function draw(found: Report): void {
    const { verdict, compared, summary, assumptions, difference, input, measures, notes } = found;
    const { text, other, practice } = session.work;
    const where = difference?.function ? ` to ${difference.function}` : '';
    // What the optimiser would still do gives an exercise's answers away.
    const measured = measures
      ? [measures.reached, measures.counts, practice ? '' : measures.left_undone]
      : [];
    const parts = [
      html('h2', compared ? verdict : '', compared ? HEADINGS[verdict] : 'No verdict'),
      html('p', '', summary),
      difference && html('p', '', `Smallest input found${where}: `, html('code', '', input ?? '')),
      difference && culprits('AFTER', difference.after, other, (line) => second.reveal(line)),
      difference && culprits('BEFORE', difference.before, text, selectFirst),
      list('This assumes', assumptions),
      ...measured
        .filter(Boolean)
        .map((paragraph) => html(paragraph.includes('\n') ? 'pre' : 'p', '', paragraph)),
      list(
        'Notes',
        notes.filter((note) => !assumptions.includes(note)),
      ),
    ];
    report.replaceChildren(...parts.filter((part) => part !== null));
  }

  onDemand(session, commands, {
    button: 'compare-start',
    status: byId('compare-status', HTMLElement),
    working: 'Comparing…',
    fields: ['text', 'language', 'other', 'otherLanguage'],
    outdated: () =>
      'A program has changed, so compare them again.' +
      (shown?.difference ? ` They last differed on this input: ${shown.input ?? ''}` : ''),
    perform: compare,
    show(found) {
      draw((shown = found));
      area.scrollTo(0, 0);
      const { lines = [], line = null } = found.difference?.after ?? {};
      second.mark(lines, line);
      if (line !== null) {
        second.reveal(line);
      }
    },
    clear() {
      shown = undefined;
      report.replaceChildren();
      second.mark([], null);
    },
  });
  session.onChange(['practice'], () => shown && draw(shown));
}

/** No line is left out, since any of them may be the faulty one. */
function culprits(side: string, found: Culprits, text: string, reveal: (line: number) => void): HTMLElement {
  const lines = text.split(/\r\n|\r|\n/);
  const rows = found.lines.map((line) =>
    html(
      'li',
      line === found.line ? 'faulty-line' : '',
      actionButton('', `Line ${line}`, () => reveal(line)),
      html('code', '', lines[line - 1]?.trim() ?? ''),
    ),
  );
  const heading = found.line === null ? `In ${side}` : `In ${side}, it shows at line ${found.line}`;
  const body = rows.length > 0 ? html('ol', 'culprits', ...rows) : html('p', '', 'No line has a part in it.');
  return html('section', '', html('h3', '', heading), body);
}

function list(heading: string, items: string[]): HTMLElement | null {
  const rows = items.map((item) => html('li', '', item));
  return rows.length > 0 ? html('section', '', html('h3', '', heading), html('ul', '', ...rows)) : null;
}
