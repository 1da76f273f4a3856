import assert from 'node:assert/strict';
import { test } from 'node:test';
import { cutCode, rowText, shorten, wrapSet } from '../../webview/text';

test('short sets take one row', () => {
  assert.deepEqual(wrapSet([]).map(rowText), ['{}']);
  assert.deepEqual(wrapSet(['a', '4 * i']).map(rowText), ['{a, 4 * i}']);
});

test('every fact of a set is shown or counted', () => {
  for (let size = 0; size < 60; size++) {
    const rows = wrapSet(Array.from({ length: size }, (_, index) => `x@${index}`));
    const counted = Number(/… (\d+) more/.exec(rows.map(rowText).join(''))?.[1] ?? 0);
    assert.equal(rows.flat().filter((run) => run.fact).length + counted, size);
    assert.ok(rows.length <= 3);
  }
});

test('long code keeps its last statement and counts the rest', () => {
  assert.deepEqual(cutCode(['a', 'b', 'c', 'd', 'e', 'goto L'], 4), ['a', 'b', '… 3 more', 'goto L']);
});

test('shortening never splits a character', () => {
  assert.equal(shorten('😀😀😀😀', 3), '😀😀…');
});
