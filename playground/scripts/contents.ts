// Gathers the languages and the examples from web-shared, to be built into the page.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { REPOSITORY_ROOT, SHARED_ROOT } from '../../web-shared/scripts/exec';
import { CONVENTIONS, LANGUAGES } from '../../web-shared/src/languages';
import type { Contents } from '../src/contents';

export function contents(): Contents {
  const examples = fs.readdirSync(path.join(SHARED_ROOT, 'examples'));
  return {
    languages: LANGUAGES.map((language) => ({
      ...language,
      scopeName: `source.${language.id}`,
      grammar: read(`web-shared/syntaxes/${language.id}.tmLanguage.json`),
      configuration: read(`web-shared/languages/${language.id}.json`),
    })),
    conventions: CONVENTIONS.map((name) => ({
      name,
      title: name.replace(/^./, (first) => first.toUpperCase()),
    })),
    examples: Object.fromEntries(examples.map((name) => [name, read(`web-shared/examples/${name}`)])),
  };
}

export function read(file: string): string {
  return fs.readFileSync(path.join(REPOSITORY_ROOT, file), 'utf8');
}
