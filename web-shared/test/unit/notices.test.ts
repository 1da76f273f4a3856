import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as os from 'node:os';
import * as path from 'node:path';
import { after, test } from 'node:test';
import { npmNotices, pythonNotices } from '../../scripts/notices';

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'tacls-notices-'));
after(() => fs.rmSync(folder, { recursive: true }));

/** The notices of a build that has read every file of this package but its licences. */
function noticesOf(name: string, files: Record<string, string>): string[] {
  const root = path.join(fs.mkdtempSync(path.join(folder, 'build-')), 'node_modules', name);
  fs.mkdirSync(root, { recursive: true });
  const manifest = JSON.stringify({ name, version: '1.0.0', license: 'MIT' });
  for (const [file, text] of Object.entries({ 'package.json': manifest, ...files })) {
    fs.writeFileSync(path.join(root, file), text);
  }
  const inputs = Object.keys(files).filter((file) => /^[a-z]/.test(file));
  return npmNotices(['src/own.ts', ...inputs.map((file) => `${root}/${file}`)]);
}

test('a bundled package gets one notice, with all its licence files', () => {
  const files = { 'a.js': '', 'b.css': '', LICENSE: 'Its terms', 'NOTICES.txt': 'Their terms' };
  assert.deepEqual(noticesOf('@some/thing', files), ['@some/thing 1.0.0 (MIT)\n\nIts terms\n\nTheir terms']);
});

test('a package or a wheel without a licence file fails the build', () => {
  assert.throws(() => noticesOf('bare', { 'a.js': '' }), /bare 1\.0\.0 has no licence file/);
  fs.mkdirSync(path.join(folder, 'bare-1.0.dist-info'));
  assert.throws(() => pythonNotices(folder), /bare-1\.0\.dist-info has no licence file/);
});

test('a font, compiled code or a pasted library fails the build until it is listed', () => {
  for (const [file, text] of Object.entries({
    'icons.ttf': '',
    'glue.js': 'WebAssembly.instantiate(bytes)',
    'pasted.js': '/*! Another library */',
  })) {
    assert.throws(() => noticesOf('mixed', { [file]: text, LICENSE: '' }), /the work of others in .*mixed/);
  }
});

test('another release of a listed package fails the build until it is looked into', () => {
  assert.throws(() => noticesOf('pyodide', { 'a.js': '', LICENSE: '' }), /the notices are those of \d/);
});
