import assert from 'node:assert/strict';
import { test } from 'node:test';
import { diagramAnswer, flowAnswer, wordsFor } from '../../src/panel/answers';
import { diagram, nestedLoops, node } from './fixtures';

const QUERY = { view: 'dag', stepping: false, analysis: 'live', options: {} };

function answerAt(line: number) {
  const range = { start: { line, character: 0 }, end: { line, character: 5 } };
  const step = { text: '', focus: [], changes: [] };
  return diagramAnswer('file:///a.tac', QUERY, {
    ...diagram({}),
    range,
    version: line,
    groups: [{ id: 4, label: 'B1', range }],
    nodes: [
      { ...node(7), range: null },
      { ...node(8), range },
    ],
    steps: [
      { ...step, range: null },
      { ...step, range },
    ],
  });
}

test('an edit that only moves code leaves the scene as it was', () => {
  assert.deepEqual(answerAt(1).scene, answerAt(2).scene);
});

test('only the parts with a range can be selected, and steps go by their index', () => {
  const { node, group, step } = answerAt(3).places;
  assert.deepEqual(
    [node, group, step].map((places) => places.map(({ id, range }) => [id, range.start.line])),
    [[[8, 3]], [[4, 3]], [[1, 3]]],
  );
});

test('an export is named for its function, its view or analysis, and its step', () => {
  const { range } = answerAt(1);
  const nameOf = (view: string, setsHidden: boolean, step?: number) => {
    const graph = { ...nestedLoops(), blocks: [], setsHidden, range, version: 1, tooLarge: null };
    return wordsFor(flowAnswer('file:///a.tac', { ...QUERY, view }, graph), step).join(' ');
  };
  assert.equal(nameOf('flow', false), 'f live');
  assert.equal(nameOf('flow', true), 'f flow');
  assert.equal(nameOf('dominators', false), 'f dominator-tree');
  assert.equal(nameOf('dominators', false, 0), 'f dominator-tree live step-0');
  assert.deepEqual(wordsFor(answerAt(1), 2), ['f', 'dag', 'step-2']);
});
