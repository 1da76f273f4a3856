// How the nodes and edges of a diagram look after any number of its steps.
import type { DrawnDiagram } from '../../src/panel/messages';
import type { Change, DiagramEdge, Look } from '../../src/protocol';

const FIRST_HUE = 210;
/** However many hues are taken this far apart, each falls in one of the widest gaps. */
const GOLDEN_ANGLE = 137.5;
/** By this many registers the hues are close, so the next ones differ in lightness too. */
const HUES = 8;
const LIGHTNESSES = [52, 28, 76];

export function looksAfter({ nodes, start, steps }: DrawnDiagram, taken: number): Map<number, Look> {
  const changes: Change[] = [...start, ...steps.slice(0, taken).flatMap((step) => step.changes)];
  return new Map([...finalLooks(nodes), ...changes.map((change) => [change.node, change] as const)]);
}

export function finalLooks(nodes: DrawnDiagram['nodes']): Map<number, Look> {
  return new Map(nodes.map((node) => [node.id, node]));
}

export function edgeState({ from, to }: DiagramEdge, looks: Map<number, Look>): Look['state'] {
  const ends = [looks.get(from)?.state, looks.get(to)?.state];
  return (['hidden', 'faded'] as const).find((state) => ends.includes(state)) ?? 'shown';
}

export function registerFill(color: number): string {
  const lightness = LIGHTNESSES[Math.floor(color / HUES) % LIGHTNESSES.length] ?? 0;
  return `hsl(${(FIRST_HUE + color * GOLDEN_ANGLE) % 360}, 85%, ${lightness}%)`;
}
