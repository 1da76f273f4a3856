// What the extension and the flow graph's webview say to each other.
import type { Catalog, FlowGraph, SolverSteps } from '../protocol';

/** What the user asked to see. */
export interface Query {
  analysis: string;
  stepping: boolean;
}

export interface Scene {
  uri: string;
  analyses: Catalog['analyses'];
  /** Without its ranges: they stay in the extension, so an edit that only moves code redraws nothing. */
  graph: DrawnGraph;
  steps: SolverSteps | null;
}

export type DrawnBlock = Omit<FlowGraph['blocks'][number], 'range'>;
export type DrawnGraph = Pick<FlowGraph, 'function' | 'analysis' | 'forward' | 'edges' | 'loops'> & {
  blocks: DrawnBlock[];
};

export type ToWebview =
  | { type: 'scene'; scene: Scene }
  | { type: 'notice'; text: string; analyses?: Catalog['analyses'] }
  /** `reveal` is false when an edit moved the cursor, since edits must leave the viewport alone. */
  | { type: 'cursor'; block: number | undefined; reveal: boolean };

export type FromWebview =
  | { type: 'query'; query: Query }
  | { type: 'select'; block: number; focusEditor: boolean }
  | { type: 'export'; svg: string };
