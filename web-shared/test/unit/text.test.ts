import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { test } from 'node:test';
import { REPOSITORY_ROOT } from '../../scripts/exec';
import {
  columnsFor,
  MOST_FACTS,
  rowText,
  runsOfEquation,
  shorten,
  wrapCode,
  wrapSet,
} from '../../webview/text';

const numbered = (size: number) => Array.from({ length: size }, (_, index) => `x@${index}`);
const rowsOf = (facts: string[], whole = false) =>
  wrapSet(facts, columnsFor([facts], whole), whole).map(rowText);

test('short sets take one row', () => {
  assert.deepEqual(rowsOf([]), ['{}']);
  assert.deepEqual(rowsOf(['a', '4 * i']), ['{a, 4 * i}']);
  assert.equal(rowsOf(['no variable is constant (all are NAC)']).length, 1);
});

test('a set is cut where the server cuts it', () => {
  const limits = fs.readFileSync(path.join(REPOSITORY_ROOT, 'tacls/support/limits.py'), 'utf8');
  assert.match(limits, new RegExp(`^SHOWN_FACTS = ${MOST_FACTS}\\b`, 'm'));
});

test("an exercise's set is whole, in a few rows", () => {
  for (let size = 0; size <= MOST_FACTS; size++) {
    const rows = rowsOf(numbered(size));
    assert.equal(rows.join(''), `{${numbered(size).join(', ')}}`);
    assert.ok(rows.length <= 7 && rows.every((row) => row.length <= 48));
  }
});

test('a larger set counts the rest, unless it is wanted whole', () => {
  assert.match(rowsOf(numbered(100)).join(''), /x@39, … 60 more\}$/);
  assert.equal(rowsOf(numbered(100), true).join(''), `{${numbered(100).join(', ')}}`);
});

test('a long fact or statement is wrapped, and only a huge one is cut', () => {
  const sum = numbered(20).join(' + ');
  const joined = (rows: string[]) => rows.join('').replaceAll(' ', '');
  assert.equal(joined(rowsOf([sum, 'a'])), joined([`{${sum}, a}`]));
  const rows = wrapCode([sum], false).map(rowText);
  assert.ok(rows.length > 1 && joined(rows) === joined([sum]));
  assert.equal(
    wrapCode([sum.repeat(9)], false)
      .flat()
      .at(-1)?.mark,
    'more',
  );
  assert.equal(joined(wrapCode([sum.repeat(9)], true).map(rowText)), joined([sum.repeat(9)]));
});

test('very long code keeps its last statement and counts the rest', () => {
  assert.deepEqual(wrapCode(numbered(40), false).map(rowText), numbered(40));
  assert.deepEqual(wrapCode(numbered(50), false).map(rowText).slice(-3), ['x@37', '… 11 more', 'x@49']);
  assert.deepEqual(wrapCode(numbered(50), true).map(rowText), numbered(50));
});

test("the cuts in the server's equation can be clicked", () => {
  const equation = 'IN[B1] = {a, … 1,200 more} ∪ {b, … 3 more}';
  const runs = runsOfEquation(equation);
  assert.equal(rowText(runs), equation);
  assert.deepEqual(
    runs.filter(({ mark }) => mark === 'more').map(({ text }) => text),
    ['… 1,200 more', '… 3 more'],
  );
});

test('shortening never splits a character', () => {
  assert.equal(shorten('😀'.repeat(50), false), `${'😀'.repeat(47)}…`);
});
