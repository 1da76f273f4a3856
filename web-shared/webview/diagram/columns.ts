// Tells from a table's cells how each of its columns is best set.
import type { Table } from '../../src/protocol';

/** Box-drawing characters and geometric shapes. */
const DRAWING = /[\u2500-\u25FF]/;
const MARK = /^[^\p{L}\p{N}]?$/u;
const LONGEST_UNWRAPPED = 28;

export type ColumnKind = 'marks' | 'prose' | 'plain';

/** Such a table has lines that run from row to row, so its rows must touch and none may wrap. */
export function isDrawn({ rows }: Table): boolean {
  return rows.some((row) => row.some((cell) => DRAWING.test(cell)));
}

export function columnKinds(table: Table): ColumnKind[] {
  const drawn = isDrawn(table);
  return table.headers.map((_, column) => {
    const cells = table.rows.map((row) => row[column] ?? '');
    if (drawn) {
      return cells.every((cell) => MARK.test(cell)) ? 'marks' : 'plain';
    }
    return cells.some((cell) => cell.length > LONGEST_UNWRAPPED) ? 'prose' : 'plain';
  });
}
