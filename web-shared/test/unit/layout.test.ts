import assert from 'node:assert/strict';
import { test } from 'node:test';
import { type Plan, dominatorPlan, flowPlan } from '../../webview/flow/plan';
import { toDot } from '../../webview/flow/dot';
import type { Rect } from '../../webview/geometry';
import { block, measure, nestedLoops } from './fixtures';
import { runGraphviz } from './graphviz';

const layOut = (plan: Plan) => runGraphviz(toDot(plan, true));

test('Graphviz places every block and edge, and control flows downwards', async () => {
  const graph = nestedLoops();
  const { centres, routes } = await layOut(flowPlan(graph, null, measure));
  const heights = [-1, 0, 1, 2, 3, -2].map((id) => centres.get(id)?.y ?? NaN);
  assert.deepEqual(
    heights,
    heights.toSorted((a, b) => a - b),
  );
  assert.equal(centres.size, 7);
  assert.equal(routes.size, graph.edges.length);
  assert.ok(routes.get(4)?.label);
});

test('a back edge points up at its header', async () => {
  const { routes } = await layOut(flowPlan(nestedLoops(), null, measure));
  const [back, advancing] = [routes.get(5)?.arrow, routes.get(1)?.arrow];
  assert.ok(back && back.tip.y < back.base.y);
  assert.ok(advancing && advancing.tip.y > advancing.base.y);
});

test('loop frames nest and hold just their own blocks', async () => {
  const { centres, frames } = await layOut(flowPlan(nestedLoops(), null, measure));
  const within = (frame: Rect) =>
    [...centres]
      .filter(
        ([, { x, y }]) =>
          x > frame.x && x < frame.x + frame.width && y > frame.y && y < frame.y + frame.height,
      )
      .map(([id]) => id);
  assert.deepEqual([...frames.values()].map(within), [[1, 2, 3], [2]]);
});

test('program text never reaches DOT', () => {
  const odd = 'secret</script>|"\\';
  const graph = { ...nestedLoops(), function: odd };
  graph.blocks[0] = block(0, { name: odd, code: [odd], in: [odd], out: [odd] });
  assert.doesNotMatch(toDot(flowPlan(graph, null, measure), true), /secret|script|[|\\]/);
});

test('the dominator tree hangs from ENTRY and leaves unreachable blocks out', () => {
  const { edges, loops } = dominatorPlan(nestedLoops(), null, measure);
  assert.deepEqual(
    edges.map(({ from, to }) => `${from}>${to}`),
    ['-1>0', '0>1', '1>2', '2>3'],
  );
  assert.deepEqual(loops, []);
});

test('a box has room for the largest set of any step', () => {
  const all = Array.from({ length: 40 }, (_, index) => `v${index}`);
  const steps = {
    unavailable: null,
    passes: 1,
    truncated: false,
    initial: [{ block: 0, in: [], out: all }],
    steps: [],
  };
  const rows = flowPlan(nestedLoops(), steps, measure).boxes.find((box) => box.id === 0)?.content?.rows;
  assert.deepEqual(rows, { in: 1, out: 5 });
});
