// Wraps code and sets into rows. Only what is larger than any exercise is cut, and never if it is wanted `whole`.

/** `SHOWN_FACTS` in limits.py, at which the server cuts the sets of an equation. */
export const MOST_FACTS = 40;
const MOST_STATEMENTS = 40;
/** Of one statement or one fact. */
const MOST_CHARACTERS = 240;
const CODE_COLUMNS = 48;
const SET_COLUMNS = { fewest: 32, most: 96 };
/** A large set has about this many columns for each row, so that its block is not a tower. */
const SET_SHAPE = 8;

/** A piece of a row. `fact` is set on the pieces of facts, so that they can be highlighted. */
export interface Run {
  text: string;
  fact?: string;
  /** A click on a run that is marked `more` opens what it stands for. */
  mark?: 'more' | 'added' | 'removed' | 'closing';
}

export function rowText(row: Run[]): string {
  return row.map((run) => run.text).join('');
}

export function shorten(text: string, whole: boolean): string {
  const characters = charactersOf(text);
  return whole || characters.length <= CODE_COLUMNS
    ? characters.join('')
    : `${characters.slice(0, CODE_COLUMNS - 1).join('')}…`;
}

export function wrapCode(code: string[], whole: boolean): Run[][] {
  const rowsOf = (statement: string) =>
    broken(statement, CODE_COLUMNS, whole).map((run, index) => (index > 0 ? [{ text: '  ' }, run] : [run]));
  if (whole || code.length <= MOST_STATEMENTS) {
    return code.flatMap(rowsOf);
  }
  // The last statement stays, because it is the one that explains the edges.
  const first = code.slice(0, MOST_STATEMENTS - 2);
  return [
    ...first.flatMap(rowsOf),
    [more(code.length - first.length - 1)],
    ...code.slice(-1).flatMap(rowsOf),
  ];
}

/** The facts to show, and after them the count of the others. */
export function shownFacts(facts: string[], whole: boolean): Run[] {
  const shown = (whole ? facts : facts.slice(0, MOST_FACTS)).map((fact) => ({ text: fact, fact }));
  return shown.length < facts.length ? [...shown, more(facts.length - shown.length)] : shown;
}

/** One width for all of a block's sets, so that a fact keeps its place from step to step. */
export function columnsFor(sets: string[][], whole: boolean): number {
  let columns = SET_COLUMNS.fewest;
  for (const set of sets) {
    const facts = whole ? set : set.slice(0, MOST_FACTS);
    columns = facts.reduce(
      (most, fact) => Math.max(most, Math.min(fact.length, CODE_COLUMNS)),
      Math.max(columns, Math.ceil(Math.sqrt(facts.join(', ').length * SET_SHAPE))),
    );
  }
  return Math.min(columns, SET_COLUMNS.most);
}

/** `a, b, c` in rows. A fact is broken only if it is longer than a row. */
export function wrapList(facts: string[], columns: number, whole: boolean): Run[][] {
  const rows: Run[][] = [];
  for (const item of shownFacts(facts, whole)) {
    const row = rows.at(-1);
    if (row && rowText(row).length + 2 + item.text.length <= columns) {
      row.push({ text: ', ' }, { ...item, text: charactersOf(item.text).join('') });
    } else {
      row?.push({ text: ',' });
      broken(item.text, columns, whole).forEach((run) => rows.push([{ ...item, ...run }]));
    }
  }
  return rows;
}

/** `{a, b, c}` in rows. */
export function wrapSet(facts: string[], columns: number, whole: boolean): Run[][] {
  const [first = [], ...others] = wrapList(facts, columns, whole);
  const rows = [[{ text: '{' }, ...first], ...others.map((row) => [{ text: ' ' }, ...row])];
  rows.at(-1)?.push({ text: '}' });
  return rows;
}

/** Finds the places at which the server has cut a set. */
export function runsOfEquation(equation: string): Run[] {
  return equation
    .split(/(… [\d,]+ more)(?=\})/)
    .map((text, index) => (index % 2 === 1 ? { text, mark: 'more' } : { text }));
}

function more(count: number): Run {
  return { text: `… ${count} more`, mark: 'more' };
}

/** A run for each row. A row ends after a space if it can. */
function broken(text: string, columns: number, whole: boolean): Run[] {
  const all = charactersOf(text);
  const shown = whole ? all : all.slice(0, MOST_CHARACTERS);
  const runs: Run[] = [];
  for (let start = 0; start < shown.length;) {
    const row = shown.slice(start, start + columns);
    const space = start + columns < shown.length ? row.lastIndexOf(' ') : -1;
    const length = space > columns / 2 ? space + 1 : columns;
    runs.push({ text: row.slice(0, length).join('') });
    start += length;
  }
  return shown.length < all.length ? [...runs, { text: '… the rest', mark: 'more' }] : runs;
}

function charactersOf(text: string): string[] {
  return Array.from(text.replace(/\s/g, ' '));
}
