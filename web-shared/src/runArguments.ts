// The arguments of `tacls run`, from what a user has typed or chosen.
import type { Functions } from './protocol';

export type Offered = Functions['functions'][number];

const CALL = /^([^\s(),=:']+)\s*\((.*)\)\s*;?$/s;
const WORD = String.raw`[^\s,;()]+`;
const NAMING = String.raw`[^\s,;()=:]+(?:\s*:?=|:)\s*`;
const LIST = String.raw`\[[^\]]*\]|\{[^}]*\}`;
/** After a name, values with commas between them are an array, up to the next name. */
const VALUES = String.raw`${WORD}(?:\s*,\s*(?!${NAMING}|${LIST})${WORD})*`;
const ITEM = new RegExp(
  String.raw`'(?<letter>.)'|(?<list>${LIST})|(?<naming>${NAMING})(?<value>'.'|${LIST}|(?!${NAMING})${VALUES})?|${WORD}`,
  'gsu',
);
/** As a word processor or a Chinese keyboard writes them. */
const LOOK_ALIKES = /[−–，；＝：（）]/g;

/** All but the code outside functions. */
export function runnable(found: Functions | null): Offered[] {
  return found?.functions.filter(({ name }) => name !== '<top>') ?? [];
}

export function signatureOf({ name, parameters }: Offered): string {
  return `${name}(${parameters.join(', ')})`;
}

/** The function that `typed` names, as `gcd(12, 18)` does. */
export function calledIn(typed: string): string | undefined {
  return CALL.exec(plain(typed))?.[1];
}

/**
 * `name=value` sets a variable or a parameter, and any other value is the next argument. Commas, semicolons or spaces
 * may stand between them. `chosen` is the function to run, unless `typed` names one.
 */
export function runArguments(file: string, language: string, typed: string, chosen = ''): string[] {
  const [, name = chosen, items = plain(typed)] = CALL.exec(plain(typed)) ?? [];
  const [inputs, rest]: [string[], string[]] = [[], []];
  for (const { 0: word, groups: { letter, list, naming, value = '' } = {} } of items.matchAll(ITEM)) {
    if (naming) {
      inputs.push(`--set=${naming.replace(/[\s:=]/g, '')}=${/^'(.)'$/su.exec(value)?.[1] ?? tidied(value)}`);
    } else {
      rest.push(letter ?? (list ? tidied(list) : word));
    }
  }
  return [
    ...['run', file, `--language=${language}`, '--in-editor'],
    ...(name ? [`--function=${name}`] : []),
    ...inputs,
    ...(rest.length > 0 ? ['--', ...rest] : []),
  ];
}

function plain(typed: string): string {
  return typed.trim().replace(LOOK_ALIKES, (sign) => ('−–'.includes(sign) ? '-' : sign.normalize('NFKC')));
}

/** `{1, 2}` and `[1 2]` become `[1,2]`. */
function tidied(value: string): string {
  const list = /^[[{](.*)[\]}]$/s.exec(value)?.[1];
  const joined = (list ?? value)
    .split(/[\s,;]+/)
    .filter(Boolean)
    .join(',');
  return list === undefined ? joined : `[${joined}]`;
}
