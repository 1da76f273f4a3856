// A diagram as DOT. Graphviz gets numbers and sizes, and never a character of the user's program.
import type { DrawnNode } from '../../src/panel/messages';
import type { DiagramEdge } from '../../src/protocol';
import { shortcuts, sized } from '../dotAttributes';
import type { Size } from '../geometry';
import { isInDag, type Plan, type PlannedNode } from './plan';

/** The sides from which a round node's edges leave, by how many there are. */
const ROUND_PORTS: Record<number, string[]> = { 2: ['sw', 'se'], 3: ['sw', 's', 'se'] };
/** On a circle, edges are straight and miss the other nodes. A larger graph is placed by springs. */
const MOST_ON_A_CIRCLE = 10;
const CIRCLE_GAP = 40;
const SMALLEST_RADIUS = 90;
/** What a loop takes up besides its label. */
const LOOP_WIDTH = 12;

/** Without `refined` there are no frames and no order of operands, on which Graphviz can give up. */
export function toDot(plan: Plan, refined: boolean): string {
  const onCircle = !plan.directed && plan.nodes.length <= MOST_ON_A_CIRCLE;
  const operands = refined ? operandsOf(plan) : new Map<number, DiagramEdge[]>();
  const ports = new Map(plan.nodes.flatMap(({ node }) => portsOf(node, operands.get(node.id))));
  return [
    'digraph {',
    'node [fixedsize=true label=""]',
    'edge [arrowsize=0.7]',
    ...(plan.directed ? inRanks(plan.groups.length) : bySprings(onCircle)),
    `graph [${shortcuts(plan.nodes.length, plan.edges.length)}]`,
    ...plan.nodes.map((each) => node(each, operands.get(each.node.id)?.length ?? 0)),
    ...(onCircle ? circle(plan.nodes) : []),
    ...(refined ? plan.groups.map((group) => cluster(group, plan)) : []),
    ...plan.edges.map((each, index) => edge(each, index, ports.get(each.edge))),
    ...plan.nodes.filter((each) => each.notePlace === 'beside' && each.noteSize.width > 0).map(roomForNote),
    '}',
  ].join('\n');
}

function inRanks(frames: number): string[] {
  if (frames <= 1) {
    return ['graph [nodesep=0.35 ranksep=0.35]'];
  }
  // Unpacked, the frames would stand in one long row.
  const columns = Math.ceil(Math.sqrt(frames / 2));
  // When it packs, Graphviz crowds every other rank, so those are left empty.
  return [`graph [nodesep=0.3 ranksep=0.22 pack=12 packmode=array_tli${columns}]`, 'edge [minlen=2]'];
}

function bySprings(pinned: boolean): string[] {
  return [
    `graph [layout=neato inputscale=72 overlap=${String(pinned)} sep="+14" esep="+5" splines=true]`,
    'edge [dir=none len=1.5]',
  ];
}

function node(planned: PlannedNode, operands: number): string {
  const { id, shape } = planned.node;
  const attributes = [sized(planned), `shape=${shape === 'box' ? 'box' : 'ellipse'}`];
  if (operands > 1) {
    attributes.push('ordering=out', shape === 'box' ? `margin=0 label=${blank(planned, operands)}` : '');
  }
  return `${id} [${attributes.join(' ')}]`;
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

/** For each node of a DAG, the edges to its operands. */
function operandsOf({ nodes, edges }: Plan): Map<number, DiagramEdge[]> {
  const operands = new Map(
    nodes.filter(({ node }) => isInDag(node)).map(({ node }) => [node.id, [] as DiagramEdge[]]),
  );
  for (const { edge } of edges.filter(({ edge }) => !edge.dashed)) {
    operands.get(edge.from)?.push(edge);
  }
  return operands;
}

/** Where each operand's edge leaves its node, so that they read from left to right wherever they lead. */
function portsOf({ shape }: DrawnNode, operands: DiagramEdge[] = []): [DiagramEdge, string | undefined][] {
  return operands.length < 2
    ? []
    : operands.map((edge, index) => [
        edge,
        shape === 'box' ? `p${index}:s` : ROUND_PORTS[operands.length]?.[index],
      ]);
}

function edge({ edge, label }: Plan['edges'][number], index: number, port: string | undefined): string {
  const attributes = [`id=${index}`, port && `tailport="${port}"`, label.text && `label=${blank(label)}`];
  return `${edge.from} -> ${edge.to} [${attributes.filter(Boolean).join(' ')}]`;
}

/** Graphviz keeps the right of a node free for a loop and its label. This loop is never drawn. */
function roomForNote({ node, noteSize }: PlannedNode): string {
  const label = blank({ width: Math.max(1, noteSize.width - LOOP_WIDTH), height: noteSize.height });
  return `${node.id} -> ${node.id} [id=-1 label=${label}]`;
}

/** A label that takes up room and says nothing. Its cells are the ports p0, p1 and so on. */
function blank({ width, height }: Size, cells = 1): string {
  const size = `width="${Math.ceil(width / cells)}" height="${height}"`;
  const row = Array.from({ length: cells }, (_, index) => `<td port="p${index}" ${size}></td>`).join('');
  return `<<table border="0" cellpadding="0" cellspacing="0"><tr>${row}</tr></table>>`;
}
