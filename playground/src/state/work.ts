// A program and the view of it: what a link holds, and what the browser keeps. docs/playground-hosting.md has the format.

/** Of links and of saved work. Adding a field needs no new version, but changing what one means does. */
export const FORMAT_VERSION = 1;

/** Each field, with the value that it has when it is left out. */
export const BLANK = {
  title: 'Untitled',
  language: 'tac',
  text: '',
  line: 0,
  character: 0,
  tab: 'graphs',
  analysis: 'live',
  view: 'flow',
  stepping: false,
  step: 0,
  registers: 0,
  simplify: false,
  form: 'pruned',
  table: 'statement',
  pass: '',
  lowered: 'tac',
  arguments: '',
  input: '',
  function: '',
  other: '',
  otherLanguage: '',
  hints: 'off',
  convention: 'default',
  practice: false,
};

export type Work = typeof BLANK;
export type Field = keyof Work;
export type FieldOf<T> = { [K in Field]: Work[K] extends T ? K : never }[Field];

export const FIELDS = Object.keys(BLANK) as Field[];

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Anyone can write a link, so only known fields of the right type are taken. */
export function readWork(data: unknown): Work | undefined {
  if (!isRecord(data) || typeof data.text !== 'string') {
    return undefined;
  }
  const fits = (field: Field, value: unknown) =>
    typeof value === typeof BLANK[field] &&
    (typeof value !== 'number' || (Number.isInteger(value) && value >= 0 && value < 2 ** 31));
  const given = FIELDS.filter((field) => fits(field, data[field])).map(
    (field) => [field, data[field]] as const,
  );
  const work: Work = { ...BLANK, ...Object.fromEntries(given) };
  // Older links have the notation as a choice under TAC and SSA.
  return work.lowered === 'notation'
    ? { ...work, lowered: BLANK.lowered, tab: work.tab === 'lowered' ? 'reading' : work.tab }
    : work;
}
