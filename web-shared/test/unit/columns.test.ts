import assert from 'node:assert/strict';
import { test } from 'node:test';
import { columnKinds } from '../../webview/diagram/columns';

const LONG = 'if (a[j] < a[best] && best != i) goto L2';
const kinds = (...rows: string[][]) => columnKinds({ title: '', headers: ['', '', ''], rows, notes: [] });

test('live ranges get narrow columns, beside code that never wraps', () => {
  assert.deepEqual(kinds(['1', LONG, '●'], ['2', 'x = 1', '×'], ['3', 'y = 1', '']), [
    'plain',
    'plain',
    'marks',
  ]);
});

test('long text wraps in a table that draws nothing', () => {
  assert.deepEqual(kinds(['1', LONG, '∅']), ['plain', 'prose', 'plain']);
});
