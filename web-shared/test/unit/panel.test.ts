import assert from 'node:assert/strict';
import { test } from 'node:test';
import { nodeAt } from '../../src/panel/nodeAt';
import { page } from '../../src/panel/page';

const at = (line: number, character: number) => ({ line, character });

test('the cursor picks the innermost block, or one on its line', () => {
  // A `for` on line 1: its test, and a body that runs on to line 3 with the step inside its range.
  const blocks = [
    { id: 0, range: { start: at(1, 12), end: at(1, 17) } },
    { id: 1, range: { start: at(1, 19), end: at(3, 9) } },
    { id: 2, range: { start: at(2, 4), end: at(2, 10) } },
  ];
  const cursors = [at(1, 13), at(1, 20), at(2, 5), at(1, 0), at(3, 30), at(9, 0)];
  assert.deepEqual(
    cursors.map((cursor) => nodeAt(blocks, cursor)),
    [0, 1, 2, 0, 1, undefined],
  );
});

test('the page allows one script, under a new nonce, and nothing inline', () => {
  const [first, second] = [page('source:', 'main.js', 'style.css'), page('source:', 'main.js', 'style.css')];
  assert.match(first, /default-src 'none'/);
  assert.doesNotMatch(first, /'unsafe-inline'|'unsafe-eval'| style=| on\w+=/);
  assert.notEqual(first, second);
});
