import type { DrawnBlock, DrawnDiagram, DrawnGraph, DrawnNode } from '../../src/panel/messages';
import type { DiagramEdge, Edge } from '../../src/protocol';

export const measure = (text: string) => text.length * 7;

export function block(id: number, fields: Partial<DrawnBlock> = {}): DrawnBlock {
  const plain = {
    code: ['x = 1'],
    in: [],
    out: [],
    unsure: false,
    reachable: true,
    loopHeader: false,
    loopDepth: 0,
  };
  return { id, name: `B${id + 1}`, idom: id > 0 ? id - 1 : null, ...plain, ...fields };
}

export function edge(from: number, to: number, fields: Partial<Edge> = {}): Edge {
  return { from, to, label: null, kind: 'advancing', ...fields };
}

/** Block 1 heads a loop that holds the one-block loop 2. Block 4 is unreachable. */
export function nestedLoops(): DrawnGraph {
  return {
    function: 'f',
    analysis: 'live',
    forward: false,
    warning: null,
    setsHidden: false,
    blocks: [block(0), block(1), block(2), block(3), block(4, { reachable: false, idom: null })],
    edges: [
      edge(-1, 0),
      edge(0, 1),
      edge(1, 2),
      edge(2, 2, { kind: 'back', label: 'true' }),
      edge(2, 3, { label: 'false' }),
      edge(3, 1, { kind: 'back' }),
      edge(3, -2),
      edge(4, -2, { kind: null }),
    ],
    loops: [
      { header: 2, blocks: [2] },
      { header: 1, blocks: [1, 2, 3] },
    ],
  };
}

export function node(id: number, fields: Partial<DrawnNode> = {}): DrawnNode {
  return {
    id,
    label: `v${id}`,
    shape: 'round',
    group: null,
    why: '',
    note: '',
    color: null,
    state: 'shown',
    ...fields,
  };
}

export function link(from: number, to: number, fields: Partial<DiagramEdge> = {}): DiagramEdge {
  return { from, to, label: '', dashed: false, why: '', ...fields };
}

export function diagram(fields: Partial<DrawnDiagram>): DrawnDiagram {
  const lists = { summary: [], groups: [], nodes: [], edges: [], start: [], steps: [], tables: [] };
  return {
    function: 'f',
    view: 'dag',
    title: 'DAGs',
    unavailable: null,
    warning: null,
    directed: true,
    ...lists,
    ...fields,
  };
}
