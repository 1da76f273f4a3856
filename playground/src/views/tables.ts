// The textbook's tables for the function at the cursor.
import { exportName, TABLE_FORMATS } from '../../../web-shared/src/exports';
import type { Functions, Table, TableFormat } from '../../../web-shared/src/protocol';
import { sheet } from '../../../web-shared/webview/diagram/sheet';
import { byId, html } from '../../../web-shared/webview/dom';
import { TableExport } from '../../../web-shared/webview/tableExport';
import { bindMenu, type Choice } from '../page/controls';
import { download } from '../page/files';
import { copyWhenReady } from './clipboard';
import { keepCurrent, type Parts } from './live';

const TABLES = [
  { name: 'statement', title: 'Each statement', word: 'statements', asks: { by: 'statement' } },
  { name: 'block', title: 'Each block', word: 'blocks', asks: { by: 'block' } },
  { name: 'book', title: 'Each pass, side by side', word: 'passes', asks: { by: 'block', layout: 'book' } },
  { name: 'list', title: 'Each visit to a block', word: 'visits', asks: { by: 'block', layout: 'list' } },
] as const;
/** An element for each fact would make a larger table slow to draw. */
const MOST_WRAPPED_CELLS = 1200;
const LONGEST_UNBROKEN = 14;

export function setUpTables({ session, editor, server }: Parts, analyses: Promise<Choice[]>): void {
  const [sheets, menu] = [byId('sheets', HTMLElement), byId('tables-function', HTMLSelectElement)];
  let functions: Functions['functions'] = [];
  bindMenu(session, 'tables-analysis', 'analysis', analyses);
  bindMenu(session, 'tables-kind', 'table', [...TABLES]);

  // The cursor chooses the function for every view, so the menu moves the cursor.
  menu.addEventListener('change', () => {
    const position = functions[menu.selectedIndex]?.position;
    if (position) {
      editor.select({ start: position, end: position });
    }
  });

  function listFunctions(found: Functions | null): void {
    const names = found?.functions.map(({ name }) => name) ?? [];
    // Replacing the options would close the menu under the user's hand.
    if (names.join('\n') !== functions.map(({ name }) => name).join('\n')) {
      menu.replaceChildren(...names.map((name) => new Option(name)));
    }
    functions = found?.functions ?? [];
    menu.selectedIndex = found?.current ?? -1;
    menu.hidden = names.length < 2;
  }

  /** `words` name the function and the view. */
  async function currentTables(): Promise<{ tables: Table[]; words: string[] }> {
    const { analysis, table, line, character } = session.work;
    const kind = TABLES.find(({ name }) => name === table) ?? TABLES[0];
    const place = { textDocument: editor.identity(), position: { line, character } };
    const [listed, tables] = [
      server.request('tacls/functions', place).catch(() => null),
      server.request('tacls/tables', { ...place, analysis, ...kind.asks }),
    ];
    // The menu is the way out of a function whose tables are refused, so it is filled first.
    await Promise.allSettled([listed, tables]);
    const offered = await listed;
    if (session.work.line === line && session.work.character === character) {
      listFunctions(offered);
    }
    const found = await tables;
    if (!found) {
      throw new Error('This program has no code yet.');
    }
    return { ...found, words: [offered?.functions[offered.current]?.name ?? '', analysis, kind.word] };
  }

  /** The tables on screen may be a moment behind the text, so they are asked for again. */
  async function written(format: TableFormat): Promise<{ text: string; words: string[] }> {
    const { tables, words } = await currentTables();
    return { ...(await server.request('tacls/writeTables', { tables, format })), words };
  }

  const tableExport = new TableExport({
    copy: (format) => copyWhenReady(written(format).then(({ text }) => text)),
    async save(format) {
      const [{ title }, { extension, type }] = [session.work, TABLE_FORMATS[format]];
      const { text, words } = await written(format);
      download(exportName(title, words, extension), text, type);
    },
  });
  byId('tables-export', HTMLElement).append(tableExport.element);
  session.watch(['text', 'analysis', 'table', 'convention', 'line'], () => tableExport.clearRemark());

  keepCurrent(session, 'tables', ['analysis', 'table', 'line', 'character'], async () => {
    sheets.replaceChildren(...(await currentTables()).tables.map(wrappingSheet));
  });
}

function wrappingSheet(table: Table): HTMLElement {
  const section = sheet(table);
  const [texts, members] = [table.rows.flat(), table.members?.flat() ?? []];
  section.querySelectorAll('td').forEach((cell, index) => {
    const [text = '', lengths] = [texts[index], members[index]];
    // The server puts a star after a set that has changed since the pass before.
    cell.classList.toggle('changed', text.endsWith(' *'));
    if (lengths?.length && members.length <= MOST_WRAPPED_CELLS) {
      cell.replaceChildren(...factsOf(text, lengths));
    }
  });
  return section;
}

/** Each with the comma or the star after it. The server counts code points. */
function factsOf(text: string, lengths: number[]): (HTMLElement | string)[] {
  const letters = Array.from(text);
  let start = 0;
  return lengths.flatMap((length, index) => {
    const isLast = index === lengths.length - 1;
    const fact = letters.slice(start, isLast ? undefined : start + length + 1).join('');
    start += length + ', '.length;
    return [html('span', length > LONGEST_UNBROKEN ? 'fact long' : 'fact', fact), ...(isLast ? [] : [' '])];
  });
}
