import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { SolverSteps } from '../../src/protocol';
import { closingText, momentAt, progressText } from '../../webview/flow/replay';

const visit = { in: [], equations: [], added: [], removed: [], changed: true };
const run: SolverSteps = {
  unavailable: null,
  passes: 2,
  truncated: false,
  initial: [0, 1].map((block) => ({ block, in: [], out: [] })),
  steps: [
    { ...visit, pass: 1, block: 0, out: ['a'] },
    { ...visit, pass: 1, block: 1, out: ['b'] },
    { ...visit, pass: 2, block: 0, out: ['a', 'b'] },
  ],
};

test('each block has the sets of its latest visit', () => {
  const outs = (taken: number) => [...momentAt(run, taken).sets.values()].map((sets) => sets.out.join(''));
  assert.deepEqual([0, 1, 2, 3].map(outs), [
    ['', ''],
    ['a', ''],
    ['a', 'b'],
    ['ab', 'b'],
  ]);
  assert.equal(momentAt(run, 0).step, undefined);
});

test('progress names the pass and the step', () => {
  assert.equal(progressText(run, 0), 'Initial values');
  assert.equal(progressText(run, 3), 'Pass 2 of 2 · step 3 of 3');
});

test('a cut recording claims no fixed point', () => {
  assert.match(closingText(run), /Fixed point after 2 passes/);
  assert.doesNotMatch(closingText({ ...run, truncated: true }), /Fixed point/);
});
