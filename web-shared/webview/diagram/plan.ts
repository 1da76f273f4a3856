// Decides how large each part of a diagram is. Where the parts go is left to Graphviz.
import type { DrawnDiagram, DrawnNode } from '../../src/panel/messages';
import type { DiagramEdge } from '../../src/protocol';
import type { Size } from '../geometry';
import type { Measure } from '../measure';
import { rowText, type Run, shorten, wrapCode, wrapList } from '../text';

export const ROW = 15;
const PADDING = 8;
const NOTE_COLUMNS = 28;

export interface PlannedNode extends Size {
  node: DrawnNode;
  /** A node of a DAG has its names beside it, as in the books. Other notes go under the label. */
  notePlace: 'beside' | 'inside';
  label: Run[][];
  wrapNote: (note: string) => Run[][];
  /** The room for its largest note, so that nothing moves from step to step. */
  noteSize: Size;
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

export function planOf(diagram: DrawnDiagram, measure: Measure, whole = false): Plan {
  const wrapNote = (note: string) => wrapList(note ? note.split(', ') : [], NOTE_COLUMNS, whole);
  const around = (rows: Run[][], least: Size = { width: 0, height: 0 }): Size => ({
    width: Math.max(least.width, ...rows.map((row) => measure(rowText(row)))),
    height: Math.max(least.height, rows.length * ROW),
  });
  const noteSizes = new Map(diagram.nodes.map(({ id, note }) => [id, around(wrapNote(note))]));
  for (const { node, note } of [...diagram.start, ...diagram.steps.flatMap((step) => step.changes)]) {
    noteSizes.set(node, around(wrapNote(note), noteSizes.get(node)));
  }
  const labelOf = (full: string): Label => {
    const text = shorten(full, whole);
    return { text, width: measure(text) + PADDING, height: ROW };
  };
  return {
    directed: diagram.directed,
    nodes: diagram.nodes.map((node) => {
      const notePlace = isInDag(node) ? 'beside' : 'inside';
      const [label, noteSize] = [wrapCode([node.label], whole), noteSizes.get(node.id) ?? around([])];
      const text = around(label);
      if (notePlace === 'inside') {
        text.width = Math.max(text.width, noteSize.width);
        text.height += noteSize.height;
      }
      return { node, label, notePlace, wrapNote, noteSize, ...sizeOf(node, text) };
    }),
    edges: diagram.edges.map((edge) => ({ edge, label: labelOf(edge.label) })),
    groups: diagram.groups.map((group) => ({ id: group.id, label: labelOf(group.label) })),
  };
}

function sizeOf({ shape }: DrawnNode, text: Size): Size {
  const height = Math.max(text.height, ROW) + 15;
  // Rounded up, so that most keystrokes leave the layout as it is.
  const roundUp = (width: number) => Math.max(height, Math.ceil(width / 8) * 8);
  if (shape === 'box') {
    return { width: roundUp(text.width + 2 * PADDING), height };
  }
  // An ellipse is narrower above and below its middle, where further rows of text lie.
  if (text.height > 2 * ROW) {
    return { width: roundUp(Math.SQRT2 * text.width), height: Math.SQRT2 * text.height };
  }
  return { width: roundUp((text.height > ROW ? 1.25 : 1.1) * text.width + PADDING), height };
}
