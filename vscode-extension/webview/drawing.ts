// A laid-out diagram as SVG. Colours are left to the style sheet, so a change of theme redraws nothing.
import type { Edge } from '../src/protocol';
import { BlockShape } from './blockShape';
import { type Diagram, edgeLabel, ENTRY, goesUp } from './diagram';
import { svg } from './dom';
import type { Geometry, Point, Rect, Route } from './geometry';
import type { Moment } from './replay';

const ARROW_SPREAD = 0.42;

export class Drawing {
  readonly element = svg('g');
  readonly bounds: Rect;
  readonly blocks = new Map<number, BlockShape>();
  private readonly edges = new Map<Edge, SVGGElement>();

  constructor(diagram: Diagram, geometry: Geometry) {
    this.bounds = geometry.bounds;
    for (const frame of geometry.loops) {
      this.element.append(svg('rect', { class: 'loop', ...frame, rx: 8 }));
    }
    const unreachable = new Set(
      diagram.boxes.filter((box) => box.content?.block.reachable === false).map((box) => box.id),
    );
    for (const [index, edge] of diagram.edges.entries()) {
      const shape = edgeShape(edge, geometry.routes.get(index) ?? { curve: [] });
      shape.classList.toggle('unreachable', unreachable.has(edge.from));
      this.edges.set(edge, shape);
      this.element.append(shape);
    }
    for (const { id, width, height, content } of diagram.boxes) {
      const centre = geometry.centres.get(id) ?? { x: 0, y: 0 };
      const rect = { x: centre.x - width / 2, y: centre.y - height / 2, width, height };
      if (content) {
        const shape = new BlockShape(content, rect);
        this.blocks.set(id, shape);
        this.element.append(shape.element);
      } else {
        this.element.append(terminalShape(id === ENTRY ? 'ENTRY' : 'EXIT', rect));
      }
    }
  }

  /** Gives `className` to one block and takes it from the others. */
  mark(className: 'current' | 'visited', id: number | undefined): void {
    for (const [each, shape] of this.blocks) {
      shape.element.classList.toggle(className, each === id);
    }
  }

  /** Shows the sets part-way through solving, and the edges along which the visited block's facts came. */
  showMoment({ sets, step }: Moment, forward: boolean, markEdges: boolean): void {
    for (const [id, blockSets] of sets) {
      const additions =
        id === step?.block ? ({ side: forward ? 'out' : 'in', facts: step.added } as const) : undefined;
      this.blocks.get(id)?.showSets(blockSets, additions);
    }
    this.mark('visited', step?.block);
    for (const [edge, shape] of this.edges) {
      shape.classList.toggle('feeding', markEdges && (forward ? edge.to : edge.from) === step?.block);
    }
  }
}

function terminalShape(name: string, rect: Rect): SVGGElement {
  const label = svg('text', { x: rect.x + rect.width / 2, y: rect.y + rect.height / 2 + 3.5 }, name);
  return svg('g', { class: 'terminal' }, svg('rect', { ...rect, rx: rect.height / 2 }), label);
}

function edgeShape(edge: Edge, { curve, arrow, label }: Route): SVGGElement {
  const path = curve.map((each, index) => `${['M', 'C'][index] ?? ''}${pair(each)}`).join(' ');
  const shape = svg(
    'g',
    { class: goesUp(edge) ? `edge ${edge.kind ?? ''}` : 'edge' },
    svg('path', { d: path }),
  );
  if (arrow) {
    const { base, tip } = arrow;
    const [dx, dy] = [(tip.y - base.y) * ARROW_SPREAD, (base.x - tip.x) * ARROW_SPREAD];
    const corners = [tip, { x: base.x + dx, y: base.y + dy }, { x: base.x - dx, y: base.y - dy }];
    shape.append(svg('polygon', { points: corners.map(pair).join(' ') }));
  }
  if (label) {
    shape.append(svg('text', { x: label.x, y: label.y + 4 }, edgeLabel(edge)));
  }
  return shape;
}

function pair({ x, y }: Point): string {
  return `${x.toFixed(1)},${y.toFixed(1)}`;
}
