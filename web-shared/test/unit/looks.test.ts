import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { Change } from '../../src/protocol';
import { edgeState, finalLooks, looksAfter, registerFill } from '../../webview/diagram/looks';
import { diagram, link, node } from './fixtures';

const change = (id: number, state: Change['state'], note = ''): Change => ({
  node: id,
  note,
  color: null,
  state,
});
const step = (...changes: Change[]) => ({ text: '', focus: [], changes });

test('steps lead from the start to the final looks, and leave other nodes as they end', () => {
  const colouring = diagram({
    nodes: [node(0, { note: 'R0' }), node(1, { note: 'fixed' })],
    start: [change(0, 'shown')],
    steps: [step(change(0, 'faded')), step(change(0, 'shown', 'R0'))],
  });
  const after = (taken: number) =>
    [...looksAfter(colouring, taken).values()].map((look) => `${look.state} ${look.note}`);
  assert.deepEqual([0, 1, 2].map(after), [
    ['shown ', 'shown fixed'],
    ['faded ', 'shown fixed'],
    ['shown R0', 'shown fixed'],
  ]);
});

test('an edge is as faint as its fainter end', () => {
  const states = ['shown', 'marked', 'faded', 'hidden'] as const;
  const looks = finalLooks(states.map((state, id) => node(id, { state })));
  assert.deepEqual(
    [link(0, 1), link(0, 2), link(2, 1), link(2, 3), link(3, 0)].map((edge) => edgeState(edge, looks)),
    ['shown', 'faded', 'faded', 'hidden', 'hidden'],
  );
});

test('each register has a fill of its own', () => {
  assert.equal(new Set(Array.from({ length: 64 }, (_, color) => registerFill(color))).size, 64);
});
