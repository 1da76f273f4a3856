// The examples as work to open.
import { type Example, FIRST_EXAMPLE } from '../../../web-shared/src/examples';
import { examples } from '../built';
import { BLANK, type Work } from '../state/work';

export function workOf({ file, language, label, shows }: Omit<Example, 'topic'>): Work {
  return { ...BLANK, title: label, language, text: examples[file] ?? '', ...shows };
}

export function firstExample(): Work {
  return workOf(FIRST_EXAMPLE);
}
