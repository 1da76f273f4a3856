// Reads positions from Graphviz's `json0` output. Its y axis points up, and SVG's points down.

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

export interface Rect extends Point, Size {}

export interface Route {
  /** Bézier control points: a start, then three for each segment. */
  curve: Point[];
  /** The arrowhead, which continues the curve from `base`. */
  arrow?: { base: Point; tip: Point };
  label?: Point;
}

export interface Geometry {
  bounds: Rect;
  /** By box id. */
  centres: Map<number, Point>;
  /** By the index of the edge. */
  routes: Map<number, Route>;
  /** By the number in the cluster's name. */
  frames: Map<number, Rect>;
}

export interface GraphvizOutput {
  bb: string;
  objects?: { name: string; pos?: string; bb?: string }[];
  edges?: { id: string; pos?: string; lp?: string }[];
}

export function readGeometry(output: GraphvizOutput): Geometry {
  const geometry: Geometry = {
    bounds: rect(output.bb),
    centres: new Map(),
    routes: new Map(),
    frames: new Map(),
  };
  for (const { name, pos, bb } of output.objects ?? []) {
    if (pos) {
      geometry.centres.set(Number(name), point(pos));
    } else if (bb) {
      geometry.frames.set(Number(name.replace('cluster', '')), rect(bb));
    }
  }
  for (const { id, pos, lp } of output.edges ?? []) {
    if (pos) {
      geometry.routes.set(Number(id), { ...spline(pos), label: lp ? point(lp) : undefined });
    }
  }
  return geometry;
}

export function rectAround({ x, y }: Point = { x: 0, y: 0 }, { width, height }: Size): Rect {
  return { x: x - width / 2, y: y - height / 2, width, height };
}

/** `e,x,y` before the control points is the tip of an arrow at the end, and `s,x,y` of one at the start. */
function spline(pos: string): Route {
  const words = pos.trim().split(/\s+/);
  const marker = words.find((word) => /^[se],/.test(word));
  const curve = words.filter((word) => word !== marker).map(point);
  const base = curve.at(marker?.startsWith('s') ? 0 : -1);
  return { curve, arrow: marker && base ? { base, tip: point(marker.slice(2)) } : undefined };
}

function point(text: string): Point {
  const [x = 0, y = 0] = text.split(',').map(Number);
  return { x, y: -y };
}

function rect(text: string): Rect {
  const [left = 0, bottom = 0, right = 0, top = 0] = text.split(',').map(Number);
  return { x: left, y: -top, width: right - left, height: top - bottom };
}
