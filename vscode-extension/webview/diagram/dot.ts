// A diagram as DOT. Graphviz gets numbers and sizes, and never a character of the user's program.
import { shortcuts, sized } from '../dotAttributes';
import type { Size } from '../geometry';
import { type Plan, type PlannedNode, ROW } from './plan';

/** The sides from which a node's edges leave, by how many there are, so that operands read left to right. */
const OPERAND_PORTS: Record<number, string[]> = { 2: ['sw', 'se'], 3: ['sw', 's', 'se'] };
/** On a circle, edges are straight and miss the other nodes. A larger graph is placed by springs. */
const MOST_ON_A_CIRCLE = 10;
const CIRCLE_GAP = 40;
const SMALLEST_RADIUS = 90;

/** Without `refined` there are no frames and no fixed ends of edges, on which Graphviz can give up. */
export function toDot(plan: Plan, refined: boolean): string {
  const quick = shortcuts(plan.nodes.length, plan.edges.length);
  // Frames would otherwise stand in one long row.
  const columns = Math.ceil(Math.sqrt(plan.groups.length / 2));
  const packing = plan.groups.length > 1 ? `pack=8 packmode=array_tli${columns}` : '';
  const onCircle = !plan.directed && plan.nodes.length <= MOST_ON_A_CIRCLE;
  return [
    'digraph {',
    plan.directed
      ? `graph [nodesep=0.3 ranksep=0.4 ${packing} ${quick}]`
      : `graph [layout=neato inputscale=72 overlap=${onCircle ? 'true' : 'false'} sep="+14" esep="+5" splines=true ${quick}]`,
    'node [fixedsize=true label=""]',
    `edge [arrowsize=0.7 ${plan.directed ? '' : 'dir=none len=1.5'}]`,
    ...plan.nodes.map(node),
    ...(onCircle ? circle(plan.nodes) : []),
    ...(refined ? plan.groups.map((group) => cluster(group, plan)) : []),
    ...edges(plan, refined),
    ...plan.nodes.filter((each) => each.notePlace === 'beside' && each.noteWidth > 0).map(roomForNote),
    '}',
  ].join('\n');
}

function node(planned: PlannedNode): string {
  const { id, shape } = planned.node;
  const outline = shape === 'box' ? 'box' : 'ellipse';
  return `${id} [${sized(planned)} shape=${outline}${planned.notePlace === 'beside' ? ' ordering=out' : ''}]`;
}

/** Pins the nodes clockwise from the top. */
function circle(nodes: PlannedNode[]): string[] {
  const spacing = Math.max(...nodes.map(({ width }) => width)) + CIRCLE_GAP;
  const radius = Math.max(SMALLEST_RADIUS, (spacing * nodes.length) / (2 * Math.PI));
  return nodes.map(({ node }, index) => {
    const angle = (2 * Math.PI * index) / nodes.length;
    return `${node.id} [pos="${(radius * Math.sin(angle)).toFixed(1)},${(radius * Math.cos(angle)).toFixed(1)}!"]`;
  });
}

function cluster({ id, label }: Plan['groups'][number], { nodes }: Plan): string {
  const members = nodes.filter(({ node }) => node.group === id).map(({ node }) => node.id);
  return `subgraph cluster${id} { margin=12 labeljust=l label=${blank(label)}\n${members.join('; ')} }`;
}

function edges(plan: Plan, withPorts: boolean): string[] {
  const operators = plan.nodes.filter(({ notePlace }) => withPorts && notePlace === 'beside');
  const ports = new Map(
    operators.map(({ node }) => {
      const operands = plan.edges.filter(({ edge }) => edge.from === node.id && !edge.dashed);
      return [node.id, [...(OPERAND_PORTS[operands.length] ?? [])]];
    }),
  );
  return plan.edges.map(({ edge, label }, index) => {
    const port = edge.dashed ? undefined : ports.get(edge.from)?.shift();
    const attributes = [`id=${index}`, port && `tailport=${port}`, label.text && `label=${blank(label)}`];
    return `${edge.from} -> ${edge.to} [${attributes.filter(Boolean).join(' ')}]`;
  });
}

/** Graphviz keeps the right of a node free for a loop and its label. This loop is never drawn. */
function roomForNote({ node, noteWidth }: PlannedNode): string {
  return `${node.id} -> ${node.id} [id=-1 label=${blank({ width: Math.max(1, noteWidth - 20), height: ROW })}]`;
}

/** A label that takes up room and says nothing. */
function blank({ width, height }: Size): string {
  const size = `width="${Math.ceil(width) + 6}" height="${height}"`;
  return `<<table border="0" cellpadding="0" cellspacing="0"><tr><td ${size}></td></tr></table>>`;
}
