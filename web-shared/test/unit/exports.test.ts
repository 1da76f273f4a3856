import assert from 'node:assert/strict';
import { test } from 'node:test';
import { exportName } from '../../src/exports';

test('an export is named by its program, function and view', () => {
  assert.equal(exportName('gcd.tac', ['<top>', 'live', 'by block'], 'csv'), 'gcd-top-live-by-block.csv');
  assert.equal(exportName('習題 3', ['@main'], 'md'), '習題-3-main.md');
});

test('the name of an export is one short name of a file, whatever the program is called', () => {
  assert.equal(exportName('../a\\b: "c"?', ['', 'f'], 'tex'), 'a-b-c-f.tex');
  assert.equal(exportName('x'.repeat(999), ['f'], 'tex'), `${'x'.repeat(40)}-f.tex`);
});
