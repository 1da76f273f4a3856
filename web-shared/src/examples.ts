// The programs in examples/, which the extension and the playground both offer.

export interface Example {
  topic: string;
  file: string;
  language: string;
  label: string;
  description: string;
  /** The view that the playground opens it with. */
  shows?: Record<string, string | number | boolean>;
}

function topic(name: string, ...examples: Omit<Example, 'topic'>[]): Example[] {
  return examples.map((example) => ({ topic: name, ...example }));
}

export const FIRST_EXAMPLE = {
  file: 'first.tac',
  language: 'tac',
  label: 'A first look',
  description: 'a loop with a dead store and a repeated expression',
  shows: { input: '4' },
};

export const EXAMPLES: Example[] = [
  ...topic('Start here', FIRST_EXAMPLE, {
    file: 'exercise.tac',
    language: 'tac',
    label: 'An exercise',
    description: 'fill in the live variables, and have them checked',
    shows: { tab: 'answers', practice: true, arguments: 'a=1 b=2' },
  }),
  ...topic(
    'Languages',
    {
      file: 'tour.tac',
      language: 'tac',
      label: 'Three-address code',
      description: 'a dot product with room for improvement',
    },
    { file: 'tour.toy', language: 'toy', label: 'Toy C', description: 'the same findings in source terms' },
    { file: 'tour.bril', language: 'bril', label: 'Bril', description: "a loop in Cornell's teaching IR" },
    {
      file: 'tour.ll',
      language: 'llvm',
      label: 'LLVM IR',
      description: 'allocas and loads, as a simple compiler writes them',
    },
    {
      file: 'mistakes.ll',
      language: 'llvm',
      label: 'Mistakes in LLVM IR',
      description: "what LLVM's verifier refuses, and why",
    },
    {
      file: 'quadruples.tac',
      language: 'tac',
      label: 'Quadruples',
      description: 'a numbered listing, as in many courses',
      shows: { arguments: 'm=12 n=18' },
    },
    { file: 'iloc.tac', language: 'tac', label: 'ILOC', description: 'the notation of Cooper and Torczon' },
    {
      file: 'while.tac',
      language: 'tac',
      label: 'Pseudo-code',
      description: 'a WHILE program with labels, as in an exam',
      shows: { tab: 'tables', analysis: 'reaching', arguments: 'n=5' },
    },
    {
      file: 'drawn.tac',
      language: 'tac',
      label: 'A drawn graph',
      description: 'a figure, copied as blocks and arrows',
    },
  ),
  ...topic(
    'Dataflow analysis',
    {
      file: 'live.tac',
      language: 'tac',
      label: 'Live variables',
      description: 'the solver, one step at a time',
      shows: { stepping: true, input: '7' },
    },
    {
      file: 'reaching.tac',
      language: 'tac',
      label: 'Reaching definitions',
      description: 'a table of every pass',
      shows: { tab: 'tables', analysis: 'reaching', table: 'book', input: '6' },
    },
    {
      file: 'available.tac',
      language: 'tac',
      label: 'Available expressions',
      description: 'what every path has computed',
      shows: { analysis: 'available', hints: 'available', input: '2 3 4' },
    },
    {
      file: 'busy.tac',
      language: 'tac',
      label: 'Very busy expressions',
      description: 'what every path will compute',
      shows: { analysis: 'busy', input: '2 5' },
    },
    {
      file: 'constants.tac',
      language: 'tac',
      label: 'Constant propagation',
      description: 'where the meet loses a constant',
      shows: { analysis: 'constants', input: '1' },
    },
    {
      file: 'intervals.toy',
      language: 'toy',
      label: 'Intervals',
      description: 'widening, and an index out of bounds',
      shows: { analysis: 'intervals', stepping: true },
    },
  ),
  ...topic(
    'Control flow and SSA',
    {
      file: 'loops.toy',
      language: 'toy',
      label: 'Dominators and loops',
      description: 'the tree of two nested loops',
      shows: { view: 'dominators', analysis: 'dominators', input: '6' },
    },
    {
      file: 'loops.toy',
      language: 'toy',
      label: 'Control dependence',
      description: 'which branch decides each block',
      shows: { view: 'control-dependence', input: '6' },
    },
    {
      file: 'reaching.tac',
      language: 'tac',
      label: 'SSA form',
      description: 'where the φ-functions go',
      shows: { view: 'phi-placement', lowered: 'pruned', input: '6' },
    },
    {
      file: 'slice.tac',
      language: 'tac',
      label: 'A slice',
      description: 'the statements behind one value',
      shows: { view: 'slice', line: 8, character: 11, input: '5' },
    },
    {
      file: 'calls.toy',
      language: 'toy',
      label: 'The call graph',
      description: 'what each function may do',
      shows: { view: 'calls', input: '4' },
    },
  ),
  ...topic(
    'Optimisation',
    {
      file: 'invariant.tac',
      language: 'tac',
      label: 'Loop invariants',
      description: 'work that can leave its loop',
      shows: { tab: 'optimised', input: '4 5' },
    },
    {
      file: 'calls.toy',
      language: 'toy',
      label: 'Inlining',
      description: 'a call becomes the body of its function',
      shows: { tab: 'optimised', input: '4' },
    },
    {
      file: 'dag.tac',
      language: 'tac',
      label: 'The DAG of a block',
      description: 'a block that computes one value twice',
      shows: { view: 'dag' },
    },
    {
      file: 'registers.tac',
      language: 'tac',
      label: 'Register allocation',
      description: 'a loop whose variables must share registers',
      shows: { view: 'registers' },
    },
  ),
];
