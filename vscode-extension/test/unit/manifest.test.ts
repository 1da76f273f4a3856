// VS Code reads only the manifest, and the playground only web-shared. What is added to one must reach the other.
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { test } from 'node:test';
import { CONVENTIONS, LANGUAGES } from '../../../web-shared/src/languages';
import { EXTENSION_ROOT } from '../../scripts/paths';

interface Manifest {
  contributes: {
    languages: { id: string; aliases: string[]; extensions: string[] }[];
    configuration: { properties: { 'tacls.convention': { enum: (string | null)[] } } };
  };
}

const { contributes } = JSON.parse(
  fs.readFileSync(path.join(EXTENSION_ROOT, 'package.json'), 'utf8'),
) as Manifest;

test('the manifest has the languages of web-shared', () => {
  assert.deepEqual(
    contributes.languages.map(({ id, aliases: [title], extensions: [extension] }) => ({
      id,
      title,
      extension,
    })),
    LANGUAGES,
  );
});

test('the manifest has the conventions of web-shared', () => {
  assert.deepEqual(contributes.configuration.properties['tacls.convention'].enum, [null, ...CONVENTIONS]);
});
