// What the panel's page and its host, the extension or the playground, say to each other.
import type { Catalog, Diagram, DiagramOptions, FlowGraph, SolverSteps, TableFormat } from '../protocol';

/** The views of `tacls/flowGraph`. Any other view is one of the catalog's diagrams. */
export const FLOW_VIEW = 'flow';
export const DOMINATOR_VIEW = 'dominators';
/** The one view that depends on where in its function the cursor is. */
export const SLICE_VIEW = 'slice';
/** The one view that shows the whole file. */
export const CALLS_VIEW = 'calls';

export function showsBlocks(view: string): boolean {
  return view === FLOW_VIEW || view === DOMINATOR_VIEW;
}

/** A view of the whole file has no function to name. */
export function titled(title: string, functionName: string | undefined): string {
  return functionName ? `${title}: ${functionName}` : title;
}

/** What the user asked to see. */
export interface Query {
  view: string;
  stepping: boolean;
  analysis: string;
  options: DiagramOptions;
  /** Whether to show in full even the sets and the code that are larger than any exercise's. */
  whole?: boolean;
}

/** Scenes have no ranges: those stay in the extension, so an edit that only moves code redraws nothing. */
export type Scene = FlowScene | DiagramScene;

export interface FlowScene {
  uri: string;
  query: Query;
  graph: DrawnGraph;
  steps: SolverSteps | null;
}

export interface DiagramScene {
  uri: string;
  query: Query;
  diagram: DrawnDiagram;
}

type Drawn<T> = Omit<T, 'range'>;

export type DrawnBlock = Drawn<FlowGraph['blocks'][number]>;
export type DrawnGraph = Pick<
  FlowGraph,
  'function' | 'analysis' | 'forward' | 'warning' | 'setsHidden' | 'edges' | 'loops'
> & {
  blocks: DrawnBlock[];
};

export type DrawnNode = Drawn<Diagram['nodes'][number]>;
export type DrawnDiagram = Omit<Diagram, 'range' | 'version' | 'groups' | 'nodes' | 'steps'> & {
  groups: Drawn<Diagram['groups'][number]>[];
  nodes: DrawnNode[];
  steps: Drawn<Diagram['steps'][number]>[];
};

/** Something that may have a place in the source. A block is a node, and a step's id is its index. */
export interface Part {
  kind: 'node' | 'group' | 'step';
  id: number;
}

export type ToWebview =
  | { type: 'catalog'; catalog: Catalog }
  /** A command has chosen the view. */
  | { type: 'view'; view: string }
  /** The view as it was in a link or in saved work. */
  | { type: 'restore'; query: Query; step: number }
  /** `program` changes when another program has replaced the document's text. */
  | { type: 'scene'; scene: Scene; program: number }
  | { type: 'notice'; text: string }
  /** The reply to `tables`. */
  | { type: 'done'; problem: string | null }
  /** `reveal` is false when an edit moved the cursor, since edits must leave the viewport alone. */
  | { type: 'cursor'; node: number | undefined; reveal: boolean };

export type FromWebview =
  | { type: 'query'; query: Query }
  | { type: 'step'; step: number }
  | { type: 'select'; part: Part; focusEditor: boolean }
  | { type: 'tables'; action: 'copy' | 'save'; format: TableFormat }
  | { type: 'export'; svg: string; step: number | undefined };
