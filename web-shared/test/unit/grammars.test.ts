// Tokenises with the library that VS Code itself uses.
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { test } from 'node:test';
import * as oniguruma from 'vscode-oniguruma';
import * as textmate from 'vscode-textmate';
import { SHARED_ROOT } from '../../scripts/exec';

const wasm = fs.readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm'));
const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(wasm).then(() => oniguruma),
  loadGrammar(scope) {
    const file = path.join(SHARED_ROOT, 'syntaxes', `${scope.replace('source.', '')}.tmLanguage.json`);
    return Promise.resolve(textmate.parseRawGrammar(fs.readFileSync(file, 'utf8'), file));
  },
});

const [KEYWORD, LABEL, FUNCTION] = ['keyword.control', 'entity.name.type.label', 'entity.name.function'];
const [VARIABLE, NUMBER, BUILTIN] = ['variable', 'constant.numeric', 'support.function'];

/** A line, and the scope that some of its tokens must have. */
const CASES: Record<string, [string, Record<string, string>][]> = {
  tac: [
    ['func clamp(x, hi)', { func: 'storage', clamp: FUNCTION, hi: VARIABLE }],
    ['FUNCTION main :', { FUNCTION: 'storage', main: FUNCTION }],
    ['end', { end: 'storage' }],
    ['L1:L3: ifFalse t1 > 0 goto L2', { L1: LABEL, L3: LABEL, ifFalse: KEYWORD, t1: VARIABLE, L2: LABEL }],
    ['LABEL done :', { LABEL: 'storage', done: LABEL }],
    ['L1： if False t goto A, B', { L1: LABEL, 'if False': KEYWORD, 'A, B': LABEL }],
    ['(8) if t3 < v goto (5)', { '(8)': NUMBER, '(5)': LABEL }],
    ['  B2  5） t1 = n × 0x1F', { B2: LABEL, '5）': NUMBER, '×': 'keyword.operator', '0x1F': NUMBER }],
    ['102 (j>=, m, n, 104)', { '102': NUMBER, 'j>=': KEYWORD, m: VARIABLE }],
    ['v := v - #-5 #5 times', { '#-5': NUMBER, '#5 times': 'comment' }],
    ['RETURN #0', { RETURN: KEYWORD, '#0': NUMBER }],
    ['#1 is a comment', { '#1 is a comment': 'comment' }],
    ['end = read + 3', { end: VARIABLE, read: VARIABLE }],
    ['x = end', { end: VARIABLE }],
    ['label: 总和 ← minus y', { label: LABEL, 总和: VARIABLE, minus: 'keyword.operator' }],
    ['t = call f, 2; print t', { call: KEYWORD, f: FUNCTION, print: BUILTIN }],
    ['x3 = φ(x1, x2)', { φ: BUILTIN }],
    ['x = (float) y', { float: 'storage' }],
    ['*(void **) p = (uint8) y', { void: 'storage', uint8: 'storage', p: VARIABLE }],
    ['x = a udiv b; call *p(x)', { udiv: 'keyword.operator', call: KEYWORD }],
    ['# addresses: bytes', { 'addresses:': 'keyword' }],
    ['param "a # b"', { param: BUILTIN, 'a # b': 'string' }],
    ['# inputs: m, n', { 'inputs:': 'keyword', m: VARIABLE }],
    ['x = 1 # tacls: ignore[dead-store]', { 'ignore[dead-store]': 'keyword' }],
    ['--- THREE ADDRESS CODE ---', { '--- THREE ADDRESS CODE ---': 'comment' }],
    ['while [a > 0]3 do ([s := a]4; skip) od', { while: KEYWORD, do: KEYWORD, skip: KEYWORD, od: KEYWORD }],
    [
      'if (k) then p := to else do := 1 fi',
      { if: KEYWORD, then: KEYWORD, to: VARIABLE, do: VARIABLE, fi: KEYWORD },
    ],
    ['while i < count:', { while: KEYWORD, count: VARIABLE }],
    ['else:', { else: KEYWORD }],
    ['done: goto begin', { done: LABEL, begin: LABEL }],
    ['B2: use x; def z', { B2: LABEL, use: 'storage', def: 'storage', z: VARIABLE }],
    ['digraph { S -> P }', { digraph: 'storage', '->': KEYWORD }],
    ['flowchart TD; A --> B', { 'flowchart TD': 'storage', '-->': KEYWORD }],
    ['%% a graph', { '%% a graph': 'comment' }],
  ],
  toy: [
    [
      'int f(double a[]) { return 1.5e3; }',
      { int: 'storage', f: FUNCTION, return: KEYWORD, '1.5e3': NUMBER },
    ],
    ['print(iffy); // x', { print: BUILTIN, iffy: VARIABLE, '// x': 'comment' }],
    ['#define PI 0x1.9p+1f', { '#define': KEYWORD, PI: VARIABLE, '0x1.9p+1f': NUMBER }],
    ["static char c = '\\101'; goto end;", { char: 'storage', "'\\101'": 'string', goto: KEYWORD }],
    ['#include <stdio.h>', { '#include': KEYWORD, '<stdio.h>': 'string' }],
  ],
  llvm: [
    ['define i32 @main(i32 %n) {', { '@main': FUNCTION, '%n': VARIABLE }],
    [
      '  br i1 %1, label %body, label %done ; why',
      { br: KEYWORD, '%1': VARIABLE, '%body': LABEL, '; why': 'comment' },
    ],
  ],
  bril: [
    ['@main(p: ptr<int>) {', { '@main': FUNCTION, p: VARIABLE, 'ptr<int>': 'storage' }],
    ['  add: int = add x.1 y;', { int: 'storage', 'x.1': VARIABLE }],
    ['  v = newop a; print v;', { v: VARIABLE, newop: BUILTIN, print: BUILTIN }],
    ['.for.cond: br c .a .b;', { '.for.cond:': LABEL, br: KEYWORD, c: VARIABLE, '.b': LABEL }],
    ["c: char = const '#'; # why", { "'#'": 'string', '# why': 'comment' }],
  ],
};

for (const [language, cases] of Object.entries(CASES)) {
  for (const [line, expected] of cases) {
    test(`${language}: ${line}`, async () => {
      const grammar = await registry.loadGrammar(`source.${language}`);
      const tokens = grammar?.tokenizeLine(line, textmate.INITIAL).tokens ?? [];
      for (const [text, scope] of Object.entries(expected)) {
        const token = tokens.find(
          ({ startIndex, endIndex }) => line.slice(startIndex, endIndex).trim() === text,
        );
        assert.ok(
          token?.scopes.at(-1)?.startsWith(scope),
          `"${text}" is ${token?.scopes.at(-1) ?? 'no token'}`,
        );
      }
    });
  }
}
