// A laid-out flow graph as SVG. Colours are left to the style sheet, so a change of theme redraws nothing.
import type { Edge } from '../../src/protocol';
import { svg } from '../dom';
import { edgeShape } from '../edgeShape';
import { type Geometry, type Rect, rectAround } from '../geometry';
import { markOnly } from '../picture';
import { BlockShape } from './blockShape';
import { edgeLabel, ENTRY, goesUp, type Plan } from './plan';
import type { Moment } from './replay';

export class FlowDrawing {
  readonly element = svg('g');
  readonly shapes = new Map<number, BlockShape>();
  private readonly edges = new Map<Edge, SVGGElement>();

  constructor(plan: Plan, geometry: Geometry) {
    for (const frame of geometry.frames.values()) {
      this.element.append(svg('rect', { class: 'loop', ...frame, rx: 8 }));
    }
    const unreachable = new Set(
      plan.boxes.filter((box) => box.content?.block.reachable === false).map((box) => box.id),
    );
    for (const [index, edge] of plan.edges.entries()) {
      const shape = edgeShape(edgeLabel(edge), geometry.routes.get(index));
      if (edge.kind && goesUp(edge)) {
        shape.classList.add(edge.kind);
      }
      shape.classList.toggle('unreachable', unreachable.has(edge.from));
      this.edges.set(edge, shape);
      this.element.append(shape);
    }
    for (const box of plan.boxes) {
      const rect = rectAround(geometry.centres.get(box.id), box);
      if (box.content) {
        const shape = new BlockShape(box.content, rect);
        this.shapes.set(box.id, shape);
        this.element.append(shape.element);
      } else {
        this.element.append(terminalShape(box.id === ENTRY ? 'ENTRY' : 'EXIT', rect));
      }
    }
  }

  /** Shows the sets part-way through solving, and the edges along which the visited block's facts came. */
  showMoment({ sets, step }: Moment, forward: boolean, markEdges: boolean): void {
    for (const [id, blockSets] of sets) {
      const additions =
        id === step?.block ? ({ side: forward ? 'out' : 'in', facts: step.added } as const) : undefined;
      this.shapes.get(id)?.showSets(blockSets, additions);
    }
    markOnly(this.shapes, 'visited', step?.block);
    for (const [edge, shape] of this.edges) {
      shape.classList.toggle('feeding', markEdges && (forward ? edge.to : edge.from) === step?.block);
    }
  }
}

function terminalShape(name: string, rect: Rect): SVGGElement {
  const label = svg('text', { x: rect.x + rect.width / 2, y: rect.y + rect.height / 2 + 3.5 }, name);
  return svg('g', { class: 'terminal' }, svg('rect', { ...rect, rx: rect.height / 2 }), label);
}
