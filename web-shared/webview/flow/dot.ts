// A flow graph as DOT. Graphviz gets numbers and sizes, and never a character of the user's program.
import type { Edge, Loop } from '../../src/protocol';
import { shortcuts, sized } from '../dotAttributes';
import { type Plan, edgeLabel, goesUp } from './plan';

export function toDot(plan: Plan, frameLoops: boolean): string {
  return [
    'digraph {',
    `graph [nodesep=0.35 ranksep=0.26 ${shortcuts(plan.boxes.length, plan.edges.length)}]`,
    'node [shape=box fixedsize=true label=""]',
    'edge [fontname=Helvetica fontsize=12 arrowsize=0.8]',
    ...plan.boxes.map((box) => `${box.id} [${sized(box)}]`),
    ...(frameLoops ? clusters(plan.loops) : []),
    ...plan.edges.map(edge),
    '}',
  ].join('\n');
}

function edge(each: Edge, index: number): string {
  const label = edgeLabel(each);
  const attributes = `id=${index}${label ? ` label="  ${label}  "` : ''}`;
  // Written downwards with the arrow turned round, so that a loop's header ranks above its body.
  return goesUp(each)
    ? `${each.to} -> ${each.from} [${attributes} dir=back]`
    : `${each.from} -> ${each.to} [${attributes} weight=2]`;
}

/** Nested subgraphs, each named by its loop's index. A block is listed in its innermost loop. */
function clusters(loops: Loop[]): string[] {
  const outermostFirst = [...loops.entries()].sort(([, a], [, b]) => b.blocks.length - a.blocks.length);
  const innermost = new Map<number, number>();
  const parents = new Map<number, number | undefined>();
  for (const [index, loop] of outermostFirst) {
    parents.set(index, innermost.get(loop.header));
    loop.blocks.forEach((block) => innermost.set(block, index));
  }
  const inside = (parent: number | undefined): string[] =>
    outermostFirst
      .filter(([index]) => parents.get(index) === parent)
      .flatMap(([index, loop]) => [
        `subgraph cluster${index} { margin=10`,
        loop.blocks.filter((block) => innermost.get(block) === index).join('; '),
        ...inside(index),
        '}',
      ]);
  return inside(undefined);
}
