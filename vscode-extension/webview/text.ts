// Cuts code and sets down to what fits in a block.

const CODE_COLUMNS = 44;
const SET_COLUMNS = 32;
const SET_ROWS = 3;

/** A piece of a row. `fact` is set on the pieces that are facts, so that they can be highlighted. */
export interface Run {
  text: string;
  fact?: string;
}

export function cutCode(code: string[], rows: number): string[] {
  const kept =
    code.length <= rows
      ? code
      : // The last statement stays, because it is the one that explains the edges.
        [...code.slice(0, rows - 2), `… ${code.length - rows + 1} more`, ...code.slice(-1)];
  return kept.map((line) => shorten(line));
}

export function shorten(text: string, columns = CODE_COLUMNS): string {
  const characters = Array.from(text.replace(/\s/g, ' '));
  return characters.length <= columns ? characters.join('') : `${characters.slice(0, columns - 1).join('')}…`;
}

export function setText(facts: string[]): string {
  return `{${facts.join(', ')}}`;
}

export function rowText(row: Run[]): string {
  return row.map((run) => run.text).join('');
}

/** `{a, b, c}` in rows. What does not fit is counted. */
export function wrapSet(facts: string[]): Run[][] {
  let row: Run[] = [{ text: '{' }];
  const rows = [row];
  for (const [index, fact] of facts.entries()) {
    const text = shorten(fact, SET_COLUMNS);
    if (index > 0) {
      const lastRow = rows.length === SET_ROWS;
      const rest = `, … ${facts.length - index} more`;
      const reserved = lastRow && index < facts.length - 1 ? rest.length : 0;
      if (rowText(row).length + 2 + text.length + reserved <= SET_COLUMNS) {
        row.push({ text: ', ' });
      } else if (lastRow) {
        row.push({ text: rest });
        break;
      } else {
        row.push({ text: ',' });
        rows.push((row = [{ text: ' ' }]));
      }
    }
    row.push({ text, fact });
  }
  row.push({ text: '}' });
  return rows;
}
