// One table, with its title and notes.
import type { Table } from '../../src/protocol';
import { html } from '../dom';
import { columnKinds, isDrawn } from './columns';

export function sheet(table: Table): HTMLElement {
  const { warning, title, headers, rows, notes } = table;
  const kinds = columnKinds(table);
  const line = (tag: 'th' | 'td', cells: string[]) =>
    html('tr', '', ...cells.map((cell, column) => html(tag, kinds[column] ?? '', cell)));
  return html(
    'section',
    '',
    ...(warning ? [html('p', 'warning', warning)] : []),
    html('h2', '', title),
    html(
      'table',
      isDrawn(table) ? 'drawn' : '',
      html('thead', '', line('th', headers)),
      html('tbody', '', ...rows.map((row) => line('td', row))),
    ),
    ...notes.map((note) => html('p', '', note)),
  );
}
