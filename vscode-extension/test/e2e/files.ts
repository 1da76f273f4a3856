// The folder that the end-to-end tests open.

export const ODD_NAME = `it's "odd"; $(echo x) \${env:HOME} %41 é.tac`;
export const ODD_TEXT = String.raw`"</script><b>|\"\\"`;

export const QUADRUPLES = `| # | op    | arg1 | arg2 | result |
|---|-------|------|------|--------|
| 0 | read  |      |      | a      |
| 1 | read  |      |      | b      |
| 2 | *     | a    | b    | t1     |
| 3 | j<    | t1   | 0    | 7      |
| 4 | *     | a    | b    | t2     |
| 5 | +     | t2   | 1    | t3     |
| 6 | print | t2   |      |        |
| 7 | print | t1   |      |        |
`;

const AREA = `#define PI 3.14f

int main() {
    float r = getfloat();
    const int spare = 2;
    putfloat(PI * r * r);
    return 0;
}
`;

export const CALLS = `int total;

int square(int n) { return n * n; }

int gcd(int m, int n) { return n ? gcd(n, m % n) : m; }

void fail(int code) { exit(code); }

void add(int n) {
    if (n < 0) fail(1);
    total = total + n;
}

int main() {
    add(square(input()));
    add(gcd(total, 12));
    return total;
}
`;

export const FILES = {
  'answers.tac': 'read a  # expect live-out: a\nb = a + 1  # expect live-out: b\nprint a, b\n',
  'half.toy': 'int x = input();\nprint(x / 2);\n',
  'shifted.tac': 'read x\nt1 = x >> 1\nprint t1\n',
  'many.tac': Array.from({ length: 50 }, (_, n) => `x${n} = 1\n`).join(''),
  'colour.ir': 'FUNCTION main :\nv1 := #204800\nWRITE v1\nRETURN #2048\n',
  'colour.md': 'The colour is #204800\n',
  'broken.toy':
    'int main() {\n    int r = 6 * 7;\n    if (input())\n        return 1;\n    }\n    print(r);\n}\n',
  'fixes.tac': `func f(a, i)
    t1 = 4 * i
    x = a[t1]
    t2 = 4 * i
    y = a[t2]
    unused = x - y
    k = 6 * 7
    r = x + k
    r = r + y
    return r
end
`,
  'loop.tac': `func total(n)
    sum = 0
    i = 0
top: if i >= n goto done
    sum = sum + i
    i = i + 1
    goto top
done: k = 6 * 7
    r = sum + k
    return r
end

func other(x)
    return x
    print x
end
`,
  'loop.toy': `int total(int n) {
    int sum = 0;
    int i = 0;
    while (i < n) {
        sum = sum + i;
        i = i + 1;
    }
    return sum + 6 * 7;
}
`,
  'loop.bril': `@total(n: int): int {
  sum: int = const 0;
  i: int = const 0;
  one: int = const 1;
.top:
  more: bool = lt i n;
  br more .body .done;
.body:
  sum: int = add sum i;
  i: int = add i one;
  jmp .top;
.done:
  six: int = const 6;
  seven: int = const 7;
  k: int = mul six seven;
  r: int = add sum k;
  ret r;
}
`,
  'temporary.tac': 't = 1\nif n goto L\nt = 2\nL: print n\n',
  'strings.tac': `print ${ODD_TEXT}\n`,
  'calls.toy': CALLS,
  'empty.tac': '',
  'quads.txt': '',
  'area.c': AREA,
  'area.sy': AREA,
  'notes.md': '# Homework\n\n(+, 1, 2, x)\n(dump, x, _, _)\n\nThat is all.\n',
  'arguments.bril': '@main(n: int) {\n  m: int = mul n n;\n  print m;\n}\n',
  // A file watcher can miss a file that is made together with its folder.
  '.vscode/settings.json': '{}',
  'configured/dead.tac': 'x = 1\nx = 2\nprint x\n',
  [ODD_NAME]: 'print 1001\nread n\nm = n * 2\nprint m\n',
  // These are in the working directory and on PYTHONPATH, and the server must import neither.
  'attrs.py': 'raise SystemExit("imported from the workspace")\n',
  'json.py': 'raise SystemExit("imported from the workspace")\n',
};

/** The same loop in each language, and an edit at the end of `line` that gives it a new statement. */
export const LOOPS = [
  { file: 'loop.tac', body: 'sum = sum + i', blockLine: 5, line: 'sum = 0', added: 'print 1234' },
  { file: 'loop.toy', body: 'sum = sum + i', blockLine: 5, line: 'sum = 0', added: 'print(1234);' },
  {
    file: 'loop.bril',
    body: 'sum: int = add sum i',
    blockLine: 8,
    line: 'sum: int = const 0',
    added: 'z: int = const 1234;',
  },
];
