// Decides what is drawn and how large each box is. Where the boxes go is left to Graphviz.
import type { DrawnBlock, DrawnGraph } from '../../src/panel/messages';
import type { Edge, Loop, Sets, SolverSteps } from '../../src/protocol';
import type { Size } from '../geometry';
import type { Measure } from '../measure';
import { columnsFor, rowText, type Run, shorten, wrapCode, wrapSet } from '../text';

export const ENTRY = -1;
export const EXIT = -2;

export const ROW = 16;
export const PADDING = 8;
/** The room for the words IN and OUT. */
export const GUTTER = 30;

const TERMINAL = { width: 64, height: 22 };

export interface Box extends Size {
  id: number;
  /** Absent for ENTRY and EXIT. */
  content?: BlockContent;
}

export interface BlockContent {
  block: DrawnBlock;
  name: string;
  note: string;
  code: Run[][];
  wrap: (facts: string[]) => Run[][];
  /** The rows kept for each set; 0 when sets are not shown. */
  rows: Record<keyof Sets, number>;
}

export interface Plan {
  boxes: Box[];
  edges: Edge[];
  loops: Loop[];
}

export function bandHeight(rows: number): number {
  return rows === 0 ? 0 : rows * ROW + 4;
}

export function flowPlan(
  graph: DrawnGraph,
  steps: SolverSteps | null,
  measure: Measure,
  whole = false,
): Plan {
  const history = graph.setsHidden ? undefined : setsOverTime(graph, steps);
  const boxes = graph.blocks.map((block) => blockBox(block, history?.get(block.id) ?? [], measure, whole));
  return { boxes: withTerminals(boxes, graph.edges), edges: graph.edges, loops: graph.loops };
}

export function dominatorPlan(
  graph: DrawnGraph,
  steps: SolverSteps | null,
  measure: Measure,
  whole = false,
): Plan {
  // The tree is about shape, so it has sets only while the solver is being watched.
  const history = steps ? setsOverTime(graph, steps) : undefined;
  const boxes = graph.blocks.map((block) => blockBox(block, history?.get(block.id) ?? [], measure, whole));
  const edges = graph.blocks
    .filter((block) => block.reachable)
    .map((block) => ({ from: block.idom ?? ENTRY, to: block.id, label: null, kind: null }));
  return { boxes: withTerminals(boxes, edges), edges, loops: [] };
}

/** Every value a block's sets take. Its box has room for all, so nothing moves from step to step. */
function setsOverTime(graph: DrawnGraph, steps: SolverSteps | null): Map<number, Sets[]> {
  const history = new Map(graph.blocks.map((block): [number, Sets[]] => [block.id, [block]]));
  for (const sets of steps ? [...steps.initial, ...steps.steps] : []) {
    history.get(sets.block)?.push(sets);
  }
  return history;
}

function blockBox(block: DrawnBlock, history: Sets[], measure: Measure, whole: boolean): Box {
  const name = shorten(block.name, whole) + (block.unsure ? ' ?' : '');
  const note = block.reachable ? (block.loopHeader ? 'loop header' : '') : 'unreachable';
  const code = wrapCode(block.code, whole);
  const columns = columnsFor(
    history.flatMap((sets) => [sets.in, sets.out]),
    whole,
  );
  const wrap = (facts: string[]) => wrapSet(facts, columns, whole);
  const rows = { in: 0, out: 0 };
  let width = code.reduce((most, row) => Math.max(most, measure(rowText(row))), measure(`${name}  ${note}`));
  for (const sets of history) {
    for (const side of ['in', 'out'] as const) {
      const wrapped = wrap(sets[side]);
      rows[side] = Math.max(rows[side], wrapped.length);
      width = Math.max(width, ...wrapped.map((row) => GUTTER + measure(rowText(row))));
    }
  }
  return {
    id: block.id,
    // Rounded up, so that most keystrokes leave the layout as it is.
    width: Math.ceil((width + 2 * PADDING) / 16) * 16,
    height: bandHeight(1) + bandHeight(rows.in) + bandHeight(code.length) + bandHeight(rows.out),
    content: { block, name, note, code, wrap, rows },
  };
}

function withTerminals(boxes: Box[], edges: Edge[]): Box[] {
  const exit = edges.some((edge) => edge.to === EXIT) ? [{ id: EXIT, ...TERMINAL }] : [];
  return [{ id: ENTRY, ...TERMINAL }, ...boxes, ...exit];
}

export function goesUp(edge: Edge): boolean {
  return edge.kind === 'back' || edge.kind === 'retreating';
}

export function edgeLabel(edge: Edge): string {
  return [edge.label, goesUp(edge) ? edge.kind : null].filter(Boolean).join(', ');
}
