// The attributes that every kind of graph gives to Graphviz.
import type { Size } from './geometry';

const POINTS_PER_INCH = 72;
// Blocks of ordinary code have at most two successors. With many more edges than that, Graphviz's
// curved routes and unbounded searches get slow.
const SPARE_EDGES = 100;

export function sized({ width, height }: Size): string {
  return `width=${(width / POINTS_PER_INCH).toFixed(4)} height=${(height / POINTS_PER_INCH).toFixed(4)}`;
}

/** Makes the layout of a dense graph quicker and rougher. */
export function shortcuts(nodes: number, edges: number): string {
  return edges > 2 * nodes + SPARE_EDGES ? 'splines=line nslimit=1 nslimit1=1 mclimit=0.1' : '';
}
