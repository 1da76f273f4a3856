// Programs that nest, in every way that tacls recurses over.

type Shape = (depth: number) => string;

const times = (count: number, text: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => text(at)).join('');
const around = (before: string, inner: string, after: string) => (depth: number) =>
  before.repeat(depth) + inner + after.repeat(depth);
const printed = (value: Shape) => (depth: number) =>
  `int a[2];\nint f(int y) { return y; }\nint main() {\nint x = input();\nprint(${value(depth)});\n}\n`;
const inMain = (body: Shape) => (depth: number) => `int main() {\nint x = input();\n${body(depth)}\n}\n`;

/** By file name. The limit on nesting applies to these. */
export const NESTS: Record<string, Shape> = {
  'brackets.tac': (depth) => `read x\nprint ${around('(', 'x', ')')(depth)}`,
  'types.bril': (depth) => `@main(p: ${around('ptr<', 'int', '>')(depth)}) {\n  q = id p;\n}`,
  'brackets.toy': printed(around('(', 'x', ')')),
  'sums.toy': printed(around('x + (', 'x', ')')),
  'mistake.toy': printed(around('f(x + ', '09 + "a"[1.5] + &1', ')')),
  'signs.toy': printed(around('!', 'x', '')),
  'calls.toy': printed(around('f(', 'x', ')')),
  'elements.toy': printed(around('a[', 'x', ']')),
  'choices.toy': printed(around('x ? 1 : ', 'x', '')),
  'assignments.toy': printed(around('x = ', '1', '')),
  'initialisers.toy': inMain((depth) => `int b[1] = ${around('{', '1', '}')(depth)};`),
  'braces.toy': inMain(around('{\n', 'print(x);\n', '}\n')),
  'branches.toy': inMain(around('if (x)\n', 'print(x);\n', '')),
};

/** LLVM IR has a lower limit of its own, which is the same everywhere. */
export const LLVM_NESTS: Record<string, Shape> = {
  'types.ll': (depth) => `@g = global ${around('[1 x ', 'i8', ']')(depth)} zeroinitializer`,
  'constants.ll': (depth) => `define i32 @f() {\n  ret i32 ${around('add (i32 1, i32 ', '1', ')')(depth)}\n}`,
};

/** The limit on operators in a row applies to these. */
export const CHAINS: Record<string, Shape> = {
  'sum.toy': printed((length) => `${'x+'.repeat(length)}x`),
  'test.toy': inMain((length) => `if (${'x&&'.repeat(length)}x) print(1);`),
  'mistaken.toy': printed((length) => `&1${'+x'.repeat(length)}`),
  'mistakes.toy': inMain((length) => `if (&1${'&&x'.repeat(length)}) print(1);`),
  'commas.toy': printed((length) => `(${'x,'.repeat(length)}x)`),
};

/** No limit applies to these, but each leaves Python a long chain of objects to free. With what a run says. */
export const LONG: Record<string, [string, RegExp]> = {
  'recursion.tac': ['func main()\nmain()\nend', /nested deeper than the limit of 200,000/],
  'exit.toy': [
    'int f(int n) { if (n == 0) { print(7); exit(0); } return f(n - 1) + 1; }\nint main() { return f(50000); }',
    /^7/,
  ],
  'list.tac': [
    'p = 0\ni = 0\nL: q = alloc 1\nq[0] = p\np = q\ni = i + 1\nif i < 50000 goto L\np = 0\nq = 0\nprint i',
    /^50000/,
  ],
  'alternatives.toy': [inMain(around('if (x) print(1); else\n', 'print(7);\n', ''))(2000), /^7/],
  'cases.toy': [
    inMain((count) => `switch (x) {\n${times(count, (at) => `case ${at}:\n`)}print(7);\n}`)(3000),
    /^7/,
  ],
  'macros.toy': [
    `#define M0 1\n${times(100, (at) => `#define M${at + 1} (M${at} + 1)\n`)}print(M100);`,
    /^101/,
  ],
};
