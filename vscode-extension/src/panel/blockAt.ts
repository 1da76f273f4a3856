import type { Block, Position } from '../protocol';

/** The block under the cursor. Toy blocks can nest or share a line, as in a `for`, so the innermost wins. */
export function blockAt(blocks: Pick<Block, 'id' | 'range'>[], cursor: Position): number | undefined {
  const onLine = blocks.filter(
    ({ range }) => range.start.line <= cursor.line && cursor.line <= range.end.line,
  );
  const around = onLine.filter(
    ({ range }) => compare(range.start, cursor) <= 0 && compare(cursor, range.end) <= 0,
  );
  const innermost = around.sort(
    (a, b) => compare(b.range.start, a.range.start) || compare(a.range.end, b.range.end),
  );
  return (innermost[0] ?? onLine[0])?.id;
}

function compare(a: Position, b: Position): number {
  return a.line - b.line || a.character - b.character;
}
