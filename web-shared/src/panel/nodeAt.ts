import type { Position } from '../protocol';
import type { Place } from './answers';

/** The node under the cursor. Toy blocks can nest or share a line, as in a `for`, so the innermost wins. */
export function nodeAt(nodes: Place[], cursor: Position): number | undefined {
  const onLine = nodes.filter(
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
