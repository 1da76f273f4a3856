// A laid-out diagram as SVG. Steps change only how its parts look, so nothing moves.
import type { DrawnDiagram } from '../../src/panel/messages';
import type { DiagramEdge, Look } from '../../src/protocol';
import { svg } from '../dom';
import { edgeShape } from '../edgeShape';
import { type Geometry, type Rect, rectAround } from '../geometry';
import { type Drawing, markOnly, type Spot } from '../picture';
import { edgeState, finalLooks, looksAfter } from './looks';
import { NodeShape } from './nodeShape';
import type { Plan } from './plan';
import { routesApart } from './routes';

export class DiagramDrawing implements Drawing {
  readonly element = svg('g', { class: 'diagram' });
  readonly bounds: Rect;
  readonly shapes = new Map<number, NodeShape>();
  private readonly edges = new Map<DiagramEdge, SVGGElement>();

  constructor(
    private readonly diagram: DrawnDiagram,
    plan: Plan,
    geometry: Geometry,
  ) {
    this.bounds = geometry.bounds;
    this.element.classList.toggle('undirected', !diagram.directed);
    for (const { id, label } of plan.groups) {
      const frame = geometry.frames.get(id);
      if (frame) {
        this.element.append(frameShape(id, label.text, frame));
      }
    }
    const routes = routesApart(plan, geometry.routes);
    for (const [index, { edge, label }] of plan.edges.entries()) {
      const shape = edgeShape(label.text, routes[index]);
      shape.classList.toggle('dashed', edge.dashed);
      // A line is too thin to rest the pointer on, so a wide unseen one lies under it.
      const reach = svg('path', { class: 'reach', d: shape.querySelector('path')?.getAttribute('d') ?? '' });
      shape.prepend(svg('desc', {}, edge.why), reach);
      this.edges.set(edge, shape);
      this.element.append(shape);
    }
    for (const planned of plan.nodes) {
      const { id } = planned.node;
      const shape = new NodeShape(planned, rectAround(geometry.centres.get(id), planned));
      shape.element.addEventListener('pointerenter', () => this.markEdgesOf(id));
      shape.element.addEventListener('focus', () => this.markEdgesOf(id));
      shape.element.addEventListener('pointerleave', () => this.markEdgesOf(undefined));
      shape.element.addEventListener('blur', () => this.markEdgesOf(undefined));
      this.shapes.set(id, shape);
      this.element.append(shape.element);
    }
    this.show(finalLooks(diagram.nodes));
  }

  showStep(taken: number): Spot | undefined {
    const focus = this.diagram.steps[taken - 1]?.focus ?? [];
    this.show(looksAfter(this.diagram, taken));
    markOnly(this.shapes, 'visited', ...focus);
    const [rect] = focus.flatMap((id) => this.shapes.get(id)?.rect ?? []);
    return rect && { rect, core: rect };
  }

  private show(looks: Map<number, Look>): void {
    for (const [id, look] of looks) {
      this.shapes.get(id)?.show(look);
    }
    for (const [edge, shape] of this.edges) {
      const state = edgeState(edge, looks);
      shape.classList.toggle('hidden', state === 'hidden');
      shape.classList.toggle('faded', state === 'faded');
    }
  }

  private markEdgesOf(node: number | undefined): void {
    for (const [{ from, to }, shape] of this.edges) {
      shape.classList.toggle('near', from === node || to === node);
    }
  }
}

function frameShape(id: number, label: string, frame: Rect): SVGGElement {
  return svg(
    'g',
    { class: 'frame', 'data-group': id },
    svg('rect', { ...frame, rx: 8 }),
    svg('text', { class: 'name', x: frame.x + 10, y: frame.y + 17 }, label),
  );
}
