// Gathers what the playground shares with the extension, so that a new language or example reaches both.
import * as fs from 'node:fs';
import * as path from 'node:path';
import type { Contents } from '../src/contents';
import { EXTENSION_ROOT } from '../../web-shared/scripts/exec';

interface Manifest {
  contributes: {
    languages: { id: string; aliases: string[]; extensions: string[]; configuration: string }[];
    grammars: { language: string; scopeName: string; path: string }[];
    configuration: { properties: { 'tacls.convention': { enum: (string | null)[] } } };
  };
}

export function contents(): Contents {
  const { languages, grammars, configuration } = (JSON.parse(read('package.json')) as Manifest).contributes;
  const books = configuration.properties['tacls.convention'].enum.filter((name) => name !== null);
  const examples = fs.readdirSync(path.join(EXTENSION_ROOT, 'examples'));
  return {
    languages: languages.flatMap(
      ({ id, aliases: [title = id], extensions: [extension = ''], configuration }) =>
        grammars
          .filter(({ language }) => language === id)
          .map(({ scopeName, path: file }) => ({
            id,
            title,
            extension,
            scopeName,
            grammar: read(file),
            configuration: read(configuration),
          })),
    ),
    conventions: books.map((name) => ({ name, title: name.replace(/^./, (first) => first.toUpperCase()) })),
    examples: Object.fromEntries(examples.map((name) => [name, read(`examples/${name}`)])),
  };
}

export function read(file: string): string {
  return fs.readFileSync(path.join(EXTENSION_ROOT, file), 'utf8');
}
