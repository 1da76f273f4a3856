import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { DrawnDiagram } from '../../src/panel/messages';
import { toDot } from '../../webview/diagram/dot';
import { planOf } from '../../webview/diagram/plan';
import { routesApart } from '../../webview/diagram/routes';
import { type Rect, rectAround } from '../../webview/geometry';
import { diagram, link, measure, node } from './fixtures';
import { runGraphviz } from './graphviz';

async function layOut(fields: Partial<DrawnDiagram>) {
  const plan = planOf(diagram(fields), measure);
  const geometry = await runGraphviz(toDot(plan, true));
  return {
    ...geometry,
    rects: plan.nodes.map((each) => rectAround(geometry.centres.get(each.node.id), each)),
  };
}

function overlap(a: Rect, b: Rect): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

for (const count of [9, 14]) {
  test(`an undirected graph of ${count} nodes has no arrowheads, and its nodes do not touch`, async () => {
    const ids = Array.from({ length: count }, (_, id) => id);
    const edges = ids.flatMap((to) => ids.slice(0, to).map((from) => link(from, to)));
    const nodes = ids.map((id) => node(id, { label: `a_long_name_${id}`, note: 'R0' }));
    const { routes, rects } = await layOut({ directed: false, nodes, edges });
    assert.equal([...routes.values()].filter(({ arrow }) => !arrow).length, edges.length);
    assert.ok(rects.every((a) => rects.every((b) => a === b || !overlap(a, b))));
  });
}

test('the nodes of a small undirected graph stay in place when its edges change', async () => {
  const nodes = [0, 1, 2, 3, 4].map((id) => node(id));
  const places = async (...edges: DrawnDiagram['edges']) =>
    (await layOut({ directed: false, nodes, edges })).centres;
  assert.deepEqual(await places(link(0, 1)), await places(link(0, 2), link(2, 4), link(1, 3)));
});

test('operands leave from left to right, even in a - b beside b - a, and in p * p', async () => {
  const { routes, centres } = await layOut({
    groups: [{ id: 0, label: 'B1' }],
    nodes: [0, 1, 2, 3, 4].map((id) => node(id, { group: 0, note: 't' })),
    edges: [link(2, 0), link(2, 1), link(3, 1), link(3, 0), link(4, 3), link(4, 3)],
  });
  const side = (from: number, edge: number) =>
    Math.sign((routes.get(edge)?.curve[0]?.x ?? NaN) - (centres.get(from)?.x ?? NaN));
  assert.deepEqual([2, 2, 3, 3, 4, 4].map(side), [-1, 1, -1, 1, -1, 1]);
});

test("a call's arguments leave its box from left to right", async () => {
  const leaves = [3, 0, 2, 0, 1];
  const { routes } = await layOut({
    groups: [{ id: 0, label: 'B1' }],
    nodes: [
      ...[0, 1, 2, 3].map((id) => node(id, { group: 0 })),
      node(4, { group: 0, shape: 'box', label: 'call f' }),
    ],
    edges: leaves.map((to) => link(4, to)),
  });
  const starts = leaves.map((_, index) => routes.get(index)?.curve[0]?.x ?? NaN);
  assert.ok(starts.slice(1).every((x, index) => x > (starts[index] ?? NaN)));
});

test('a move between variables that also interfere does not hide behind that edge', async () => {
  const plan = planOf(
    diagram({
      directed: false,
      nodes: [node(0), node(1)],
      edges: [link(0, 1), link(1, 0, { dashed: true })],
    }),
    measure,
  );
  const { routes } = await runGraphviz(toDot(plan, true));
  // The two nodes stand one above the other.
  const [solid = NaN, dashed = NaN] = routesApart(plan, routes).map((route) => route?.curve[1]?.x);
  assert.ok(Math.abs(solid - dashed) > 10);
});

test('each frame holds just its own nodes, and many frames wrap into rows', async () => {
  const ids = [0, 1, 2, 3, 4, 5];
  const { frames, rects } = await layOut({
    groups: ids.map((id) => ({ id: id + 10, label: `B${id}` })),
    nodes: ids.flatMap((id) => [node(2 * id, { group: id + 10 }), node(2 * id + 1, { group: id + 10 })]),
  });
  const within = (frame?: Rect) => rects.flatMap((rect, id) => (frame && overlap(rect, frame) ? [id] : []));
  assert.deepEqual(
    ids.map((id) => within(frames.get(id + 10))),
    ids.map((id) => [2 * id, 2 * id + 1]),
  );
  const tops = ids.map((id) => Math.round(frames.get(id + 10)?.y ?? NaN));
  assert.deepEqual(
    tops,
    tops.toSorted((a, b) => a - b),
  );
  assert.ok(new Set(tops).size > 1);
});

test('there is room beside a node for the longest names that any step gives it', async () => {
  const note = 'first, second, third';
  const { rects } = await layOut({
    groups: [{ id: 0, label: 'B1' }],
    nodes: [0, 1, 2].map((id) => node(id, { group: 0 })),
    edges: [link(0, 1), link(0, 2)],
    steps: [{ text: '', focus: [], changes: [{ node: 1, note, color: null, state: 'shown' }] }],
  });
  const [, left, right] = rects;
  assert.ok(left && right && right.x - (left.x + left.width) > measure(note));
});

test('a loop on one node is routed, with a place for its label', async () => {
  const { routes } = await layOut({
    nodes: [node(0, { shape: 'box' })],
    edges: [link(0, 0, { label: 'true' })],
  });
  assert.ok(routes.get(0)?.arrow && routes.get(0)?.label);
});

test("a diagram's text never reaches DOT", () => {
  const odd = 'secret</script>|"\\';
  const plan = planOf(
    diagram({
      groups: [{ id: 0, label: odd }],
      nodes: [node(0, { label: odd, note: odd, why: odd, group: 0 })],
      edges: [link(0, 0, { label: odd, why: odd })],
    }),
    measure,
  );
  assert.doesNotMatch(toDot(plan, true), /secret|script|[|\\]/);
});
