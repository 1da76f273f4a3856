// The server's custom requests. Types only, so that the webview can share them.

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export interface Catalog {
  analyses: { name: string; title: string }[];
  passes: { name: string; summary: string; default: boolean }[];
}

export interface Sets {
  in: string[];
  out: string[];
}

export interface Block extends Sets {
  id: number;
  name: string;
  range: Range;
  code: string[];
  reachable: boolean;
  idom: number | null;
  loopHeader: boolean;
  loopDepth: number;
}

export interface Edge {
  /** A block's id, or -1 for ENTRY. */
  from: number;
  /** A block's id, or -2 for EXIT. */
  to: number;
  label: 'true' | 'false' | null;
  kind: 'advancing' | 'back' | 'retreating' | 'cross' | null;
}

export interface Loop {
  header: number;
  blocks: number[];
}

export interface FlowGraph {
  function: string;
  range: Range;
  version: number;
  analysis: string;
  forward: boolean;
  tooLarge: string | null;
  blocks: Block[];
  edges: Edge[];
  loops: Loop[];
}

export interface SolverStep extends Sets {
  pass: number;
  block: number;
  equations: string[];
  added: string[];
  removed: string[];
  changed: boolean;
}

export interface SolverSteps {
  unavailable: string | null;
  passes: number;
  truncated: boolean;
  initial: (Sets & { block: number })[];
  steps: SolverStep[];
}

export interface Optimized {
  text: string;
  rewrites: { line: number; place: string; pass: string; title: string; reason: string }[];
}

interface DocumentParams {
  textDocument: { uri: string };
}

interface AnalysisParams extends DocumentParams {
  position: Position;
  analysis: string;
  /** Point at a numbered listing's own numbers, and not at lines. */
  ownNumbers?: boolean;
}

export interface Requests {
  'tacls/catalog': { params: Record<string, never>; result: Catalog };
  'tacls/flowGraph': { params: AnalysisParams; result: FlowGraph | null };
  'tacls/solverSteps': { params: AnalysisParams; result: SolverSteps | null };
  'tacls/iterationTable': { params: AnalysisParams; result: { markdown: string } | null };
  'tacls/sets': {
    params: DocumentParams & { position: Position; analysis?: string };
    result: { markdown: string } | null;
  };
  'tacls/optimize': {
    params: DocumentParams & { passes?: string[]; assumeNoOverflow?: boolean };
    result: Optimized;
  };
  'tacls/notation': { params: DocumentParams; result: { headline: string; text: string } };
  'tacls/lower': { params: DocumentParams & { ssa?: boolean }; result: { text: string } };
}
