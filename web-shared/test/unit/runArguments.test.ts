import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runArguments } from '../../src/runArguments';

test('typed words become inputs and arguments of main', () => {
  assert.deepEqual(runArguments('/f', 'tac', ' '), ['run', '/f', '--language=tac', '--in-editor']);
  const meanings = {
    '--set=n=1 --set=k=2': [
      'n=1, k=2',
      'n = 1 k = 2',
      'n=1,k=2',
      'n := 1; k := 2;',
      'n: 1, k: 2',
      'n＝1，k＝2',
    ],
    '-- 1 -2': ['1, -2', '1 -2', '1,-2', '(1, −2)', '1;-2'],
    '--set=n=3 -- -4 true': ['n = 3 -4 true'],
    '--set=a=1,2,3 --set=n=3': ['a=1,2,3 n=3', 'a = 1, 2, 3, n = 3'],
    '--set=a=[1,2] --set=a[8]=5 --set=q=&a': ['a=[1, 2], a[8] = 5, q=&a', 'a={1 2} a[8]=5 q=&a'],
    '--set=n=2 -- [1,2]': ['[1, 2], n=2', 'n=2, {1,2}'],
    '--set=c=, -- ( x': ["c=',' '(' x"],
    '--set=n= --set=k=2': ['n= k=2'],
    '--function=gcd -- 12 18': ['gcd(12, 18)', 'gcd (12 18);'],
    '-- --help': ['--help'],
  };
  for (const [meant, spellings] of Object.entries(meanings)) {
    for (const typed of spellings) {
      assert.equal(runArguments('/f', 'bril', typed).slice(4).join(' '), meant, typed);
    }
  }
});

test('the chosen function runs, unless the typed words name another', () => {
  assert.equal(runArguments('/f', 'toy', '1', 'f')[4], '--function=f');
  assert.equal(runArguments('/f', 'toy', 'g(1)', 'f')[4], '--function=g');
});
