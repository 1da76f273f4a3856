// Decides how large each part of a diagram is. Where the parts go is left to Graphviz.
import type { DrawnDiagram, DrawnNode } from '../../src/panel/messages';
import type { DiagramEdge } from '../../src/protocol';
import type { Size } from '../geometry';
import type { Measure } from '../measure';
import { shorten } from '../text';

export const ROW = 15;
const PADDING = 8;
const NOTE_COLUMNS = 28;
const LABEL_COLUMNS = 20;

export interface PlannedNode extends Size {
  node: DrawnNode;
  /** A node of a DAG has its names beside it, as in the books. Other notes go under the label. */
  notePlace: 'beside' | 'inside';
  /** The width of its longest note, so that nothing moves from step to step. */
  noteWidth: number;
}

export interface Label extends Size {
  text: string;
}

export interface Plan {
  directed: boolean;
  nodes: PlannedNode[];
  edges: { edge: DiagramEdge; label: Label }[];
  groups: { id: number; label: Label }[];
}

/** Only DAGs have frames. */
export function isInDag({ group }: DrawnNode): boolean {
  return group !== null;
}

export function noteText(note: string): string {
  return shorten(note, NOTE_COLUMNS);
}

export function planOf(diagram: DrawnDiagram, measure: Measure): Plan {
  const noteWidths = new Map(diagram.nodes.map(({ id, note }) => [id, measure(noteText(note))]));
  for (const { node, note } of [...diagram.start, ...diagram.steps.flatMap((step) => step.changes)]) {
    noteWidths.set(node, Math.max(noteWidths.get(node) ?? 0, measure(noteText(note))));
  }
  const label = (text: string): Label => ({ text, width: measure(text) + PADDING, height: ROW });
  return {
    directed: diagram.directed,
    nodes: diagram.nodes.map((node) => {
      const notePlace = isInDag(node) ? 'beside' : 'inside';
      const noteWidth = noteWidths.get(node.id) ?? 0;
      const size = sizeOf(node, measure(shorten(node.label)), notePlace === 'inside' ? noteWidth : 0);
      return { node, notePlace, noteWidth, ...size };
    }),
    edges: diagram.edges.map((edge) => ({ edge, label: label(shorten(edge.label, LABEL_COLUMNS)) })),
    groups: diagram.groups.map((group) => ({ id: group.id, label: label(shorten(group.label)) })),
  };
}

function sizeOf({ shape }: DrawnNode, labelWidth: number, noteWidth: number): Size {
  const text = Math.max(labelWidth, noteWidth);
  const height = noteWidth > 0 ? 2 * ROW + 14 : ROW + 15;
  // Rounded up, so that most keystrokes leave the layout as it is.
  const roundUp = (width: number) => Math.max(height, Math.ceil(width / 8) * 8);
  if (shape === 'box') {
    return { width: roundUp(text + 2 * PADDING), height };
  }
  // An ellipse is narrower above and below its middle, where two rows of text lie.
  return { width: roundUp((noteWidth > 0 ? 1.25 : 1.1) * text + PADDING), height };
}
