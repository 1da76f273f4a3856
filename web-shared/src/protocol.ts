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
  diagrams: { name: string; title: string }[];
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
  /** Whether the graph's warning touches its sets. */
  unsure: boolean;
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
  /** What was not understood. It is shown before all else. */
  warning: string | null;
  tooLarge: string | null;
  /** In practice mode, the blocks come without their sets and dominators. */
  setsHidden: boolean;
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

/** What a step can change about a node. */
export interface Look {
  /** Short text by the node, such as its names or its register. */
  note: string;
  /** A register's number, from 0. */
  color: number | null;
  state: 'shown' | 'faded' | 'hidden' | 'marked';
}

export interface Change extends Look {
  node: number;
}

/** Its look is the one after the last step. */
export interface DiagramNode extends Look {
  id: number;
  label: string;
  shape: 'round' | 'box';
  group: number | null;
  range: Range | null;
  why: string;
}

export interface DiagramEdge {
  from: number;
  to: number;
  label: string;
  dashed: boolean;
  why: string;
}

export interface Table {
  warning?: string;
  title: string;
  headers: string[];
  rows: string[][];
  notes: string[];
  /** These two are for `tacls/writeTables`, and go back to it as they came. */
  members?: (number[] | null)[][];
  sections?: boolean;
}

export type TableFormat = 'markdown' | 'latex' | 'csv';

export interface Diagram {
  function: string;
  range: Range;
  version: number;
  view: string;
  title: string;
  unavailable: string | null;
  warning: string | null;
  directed: boolean;
  summary: string[];
  groups: { id: number; label: string; range: Range | null }[];
  nodes: DiagramNode[];
  /** A node's outgoing edges are in the order of its operands. */
  edges: DiagramEdge[];
  /** Turns the nodes' final looks into those before the first step. */
  start: Change[];
  steps: { text: string; range: Range | null; focus: number[]; changes: Change[] }[];
  tables: Table[];
}

export interface Functions {
  functions: { name: string; parameters: string[]; position: Position }[];
  /** The index of the one at the position that was asked about. */
  current: number;
  /** False if there is no main or other code to run, so that a run needs a function. */
  runsWhole: boolean;
}

export type TableLayout = 'book' | 'list';

export type SsaForm = 'pruned' | 'semi-pruned' | 'minimal';

export interface DiagramOptions {
  /** Unset for as few as are needed. */
  registers?: number;
  simplify?: boolean;
  form?: SsaForm;
}

export interface Slice {
  variables: string[];
  version: number;
  summary: string;
  statements: { range: Range; reason: string }[];
}

export interface Optimized {
  text: string;
  rewrites: { line: number; place: string; pass: string; title: string; reason: string }[];
}

export interface Answers {
  practice: boolean;
  questions: number;
  right: number;
  wrong: number;
  follows: number;
  unanswered: number;
}

/** Lines count from 1. */
export interface Culprits {
  line: number | null;
  lines: number[];
}

export interface Comparison {
  verdict: 'differs' | 'proved' | 'no-difference-found';
  /** False if tacls learnt nothing about the programs. */
  compared: boolean;
  summary: string;
  assumptions: string[];
  notes: string[];
  difference: { function: string | null; before: Culprits; after: Culprits } | null;
  input: string | null;
  /** Paragraphs of the report on programs that agree. */
  measures: { reached: string; counts: string; left_undone: string } | null;
  text: string;
  versions: { before: number; after: number };
}

export interface TextEdit {
  range: Range;
  newText: string;
}

/** A finding about how a listing was read. Its choices are its quick fixes. */
export interface Doubt {
  range: Range;
  /** Of its line. */
  text: string;
  message: string;
  choices: { title: string; edits: TextEdit[] }[];
}

export interface LineRead {
  /** Counts from 1. */
  line: number;
  text: string;
  /** Null if the line was skipped. */
  read_as: string | null;
}

export interface Notation {
  form: string;
  /** False for pseudo-code and for a drawn graph. */
  isListing: boolean;
  headline: string;
  text: string;
  version: number;
  doubts: Doubt[];
  /** These two come only if lines were asked for. */
  lines?: LineRead[];
  summary?: [title: string, text: string][];
}

export interface Recognised {
  text: string;
  language: string;
  /** The name of the text's language, if tacls does not read that. */
  notRead?: string;
}

/** The server now reads a document as this language. */
export interface LanguageChange {
  uri: string;
  language: string;
  /** Of the text that showed it. */
  version: number;
}

interface DocumentParams {
  textDocument: { uri: string };
}

interface FunctionParams extends DocumentParams {
  position: Position;
  /** Point at a numbered listing's own numbers, and not at lines. */
  ownNumbers?: boolean;
}

interface AnalysisParams extends FunctionParams {
  analysis: string;
}

export interface Requests {
  'tacls/catalog': { params: Record<string, never>; result: Catalog };
  'tacls/functions': { params: FunctionParams; result: Functions | null };
  'tacls/flowGraph': { params: AnalysisParams; result: FlowGraph | null };
  'tacls/solverSteps': { params: AnalysisParams; result: SolverSteps | null };
  'tacls/diagram': { params: FunctionParams & DiagramOptions & { view: string }; result: Diagram | null };
  'tacls/iterationTable': {
    params: AnalysisParams & { layout?: TableLayout };
    result: { markdown: string } | null;
  };
  'tacls/tables': {
    params: AnalysisParams & { by?: 'statement' | 'block'; layout?: TableLayout };
    result: { tables: Table[] } | null;
  };
  'tacls/writeTables': { params: { tables: Table[]; format: TableFormat }; result: { text: string } };
  'tacls/recognise': { params: { bytes: string; name?: string }; result: Recognised };
  'tacls/slice': { params: FunctionParams; result: Slice | null };
  'tacls/sets': {
    params: DocumentParams & { position: Position; analysis?: string };
    result: { markdown: string; tables: Table[] } | null;
  };
  'tacls/optimize': {
    params: DocumentParams & { passes?: string[]; assumeNoOverflow?: boolean };
    result: Optimized;
  };
  'tacls/convention': { params: DocumentParams; result: { convention: string; line?: number } | null };
  'tacls/answers': { params: DocumentParams; result: Answers | null };
  'tacls/compare': { params: DocumentParams & { after: { uri: string } }; result: Comparison | null };
  'tacls/notation': {
    params: DocumentParams & { lines?: { first: number; last: number } };
    result: Notation;
  };
  'tacls/lower': { params: DocumentParams & { ssa?: boolean; form?: SsaForm }; result: { text: string } };
}

/** What a view needs of the server. */
export interface Requester {
  request<M extends keyof Requests>(method: M, params: Requests[M]['params']): Promise<Requests[M]['result']>;
  catalog(): Promise<Catalog>;
}
