// The textbook's tables for the function at the cursor.
import { sheet } from '../../webview/diagram/sheet';
import { byId } from '../../webview/dom';
import { bindMenu, type Choice } from '../page/controls';
import { keepCurrent, type Parts } from './live';

const TABLES = [
  { name: 'statement', title: 'Each statement', asks: { by: 'statement' } },
  { name: 'block', title: 'Each block', asks: { by: 'block' } },
  { name: 'book', title: 'Each pass, side by side', asks: { by: 'block', layout: 'book' } },
  { name: 'list', title: 'Each visit to a block', asks: { by: 'block', layout: 'list' } },
] as const;

export function setUpTables({ session, editor, server }: Parts, analyses: Promise<Choice[]>): void {
  const sheets = byId('sheets', HTMLElement);
  bindMenu(session, 'tables-analysis', 'analysis', analyses);
  bindMenu(session, 'tables-kind', 'table', [...TABLES]);

  keepCurrent(session, 'tables', ['analysis', 'table', 'line'], async () => {
    const { analysis, table } = session.work;
    const found = await server.request('tacls/tables', {
      textDocument: editor.identity(),
      position: editor.cursor,
      analysis,
      ...TABLES.find(({ name }) => name === table)?.asks,
    });
    if (!found) {
      throw new Error('This program has no code yet.');
    }
    sheets.replaceChildren(...found.tables.map(sheet));
    // The server puts a star after a set that has changed since the pass before.
    for (const cell of sheets.querySelectorAll('td')) {
      cell.classList.toggle('changed', cell.textContent.endsWith(' *'));
    }
  });
}
