import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { EXTENSION_ROOT } from '../../scripts/paths';
import { terminalArguments } from '../../src/python/commandLines';

test('any file name reaches the program as one argument, and the exit status is shown', () => {
  const name = `a b'"; $(x) \`y\` \${env:HOME} %41 é😀\\.tac`;
  const echo = [process.execPath, '-e', 'console.log(process.argv[1]); process.exit(3)', name];
  const args = terminalArguments(EXTENSION_ROOT, echo);
  assert.doesNotMatch(args.slice(-echo.length).join(''), /[$"\s\\]/);
  const output = execFileSync(process.env.PYTHON ?? 'python3', args, { encoding: 'utf8', input: '' });
  assert.equal(output.split(/\r?\n/)[0], name);
  assert.match(output, /Exit status 3/);
});
