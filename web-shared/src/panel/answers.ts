// Parts the server's answer into what the webview draws and the ranges that stay in the extension.
import type { Diagram, FlowGraph, Range } from '../protocol';
import { CALLS_VIEW, DOMINATOR_VIEW, type Part, type Query, type Scene } from './messages';

const HIDDEN = 'Practice mode hides this. Turn it off to see the answer.';

export interface Place {
  id: number;
  range: Range;
}

export interface Answer {
  function: string;
  range: Range;
  version: number;
  /** Why there is nothing to draw. */
  refusal: string | null;
  scene: Scene;
  places: Record<Part['kind'], Place[]>;
}

export function flowAnswer(uri: string, query: Query, answer: FlowGraph): Answer {
  const { range, version, tooLarge, blocks, ...graph } = answer;
  return {
    function: graph.function,
    range,
    version,
    refusal: tooLarge ?? (graph.setsHidden && query.view === DOMINATOR_VIEW ? HIDDEN : null),
    scene: { uri, query, graph: { ...graph, blocks: withoutRanges(blocks) }, steps: null },
    places: { node: placesOf(blocks), group: [], step: [] },
  };
}

export function diagramAnswer(uri: string, query: Query, answer: Diagram): Answer {
  const { range, version, groups, nodes, steps, ...diagram } = answer;
  if (query.view === CALLS_VIEW) {
    // So that moving the cursor to another function neither redraws the graph nor resets its zoom.
    diagram.function = '';
  }
  const drawn = { groups: withoutRanges(groups), nodes: withoutRanges(nodes), steps: withoutRanges(steps) };
  return {
    function: diagram.function,
    range,
    version,
    refusal: diagram.unavailable,
    scene: { uri, query, diagram: { ...diagram, ...drawn } },
    places: {
      node: placesOf(nodes),
      group: placesOf(groups),
      step: placesOf(steps.map((step, id) => ({ id, range: step.range }))),
    },
  };
}

/** What an export shows, for the name of its file. */
export function wordsFor({ function: name, scene }: Answer, step?: number): string[] {
  const { view, analysis } = scene.query;
  const isTree = view === DOMINATOR_VIEW;
  // The dominator tree has sets only while the solver is being watched.
  const hasSets = 'graph' in scene && !scene.graph.setsHidden && (!isTree || step !== undefined);
  return [
    name,
    isTree ? 'dominator-tree' : hasSets ? '' : view,
    hasSets ? analysis : '',
    step === undefined ? '' : `step-${step}`,
  ].filter(Boolean);
}

function withoutRanges<T extends { range: unknown }>(parts: T[]): Omit<T, 'range'>[] {
  return parts.map(({ range, ...part }) => part);
}

function placesOf(parts: { id: number; range: Range | null }[]): Place[] {
  return parts.flatMap(({ id, range }) => (range ? [{ id, range }] : []));
}
