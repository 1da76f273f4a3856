// One edge as SVG: its curve, its arrowhead and its label.
import { svg } from './dom';
import type { Point, Route } from './geometry';

const ARROW_SPREAD = 0.42;

export function edgeShape(text: string, { curve, arrow, label }: Route = { curve: [] }): SVGGElement {
  const path = curve.map((each, index) => `${['M', 'C'][index] ?? ''}${pair(each)}`).join(' ');
  const shape = svg('g', { class: 'edge' }, svg('path', { d: path }));
  if (arrow) {
    const { base, tip } = arrow;
    const [dx, dy] = [(tip.y - base.y) * ARROW_SPREAD, (base.x - tip.x) * ARROW_SPREAD];
    const corners = [tip, { x: base.x + dx, y: base.y + dy }, { x: base.x - dx, y: base.y - dy }];
    shape.append(svg('polygon', { points: corners.map(pair).join(' ') }));
  }
  if (label) {
    shape.append(svg('text', { x: label.x, y: label.y + 4 }, text));
  }
  return shape;
}

function pair({ x, y }: Point): string {
  return `${x.toFixed(1)},${y.toFixed(1)}`;
}
