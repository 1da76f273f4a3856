// wasm-server.js as the tacls command. tests/serve tries it as a server.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import * as os from 'node:os';
import * as path from 'node:path';
import { after, test } from 'node:test';
import { SCRIPT } from './built';
import { CHAINS, NESTS } from './deepPrograms';

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'tacls wasm é-'));
after(() => fs.rmSync(folder, { recursive: true }));

function put(files: Record<string, string | Buffer>): string[] {
  Object.entries(files).forEach(([name, text]) => fs.writeFileSync(path.join(folder, name), text));
  return Object.keys(files);
}

/** Gives all that it printed, and then its exit status. `$@` in the shell's `line` is the command. */
function tacls(args: string[], line = '"$@"'): string {
  const { stdout, stderr, status } = spawnSync('sh', ['-c', line, 'sh', process.execPath, SCRIPT, ...args], {
    cwd: folder,
    encoding: 'utf8',
  });
  return `${stdout}${stderr}${status}`;
}

test('files are mended in place, in a legacy encoding too', () => {
  const comment = Buffer.from('# déjà vu, très tôt\n', 'latin1');
  put({ 'old.tac': Buffer.concat([comment, Buffer.from('x = 1\nprint 2\n')]) });
  assert.match(tacls(['check', '--fix', path.join(folder, 'old.tac')]), /0$/);
  assert.equal(fs.readFileSync(path.join(folder, 'old.tac'), 'latin1'), '# déjà vu, très tôt\nprint 2\n');
});

test('a terminal gets drawn tables, as wide as it is', () => {
  put({ 'a.tac': 'x = 1\nprint x' });
  const inTerminal = `"${process.env.PYTHON ?? 'python3'}" -c 'import pty, sys; pty.spawn(sys.argv[1:])' "$@"`;
  assert.match(tacls(['analyze', 'a.tac'], inTerminal), /─{31}[^]*print x/);
  const inNarrowTerminal = inTerminal.replace('"$@"', `sh -c 'stty cols 30; exec "$@"' sh "$@"`);
  assert.match(tacls(['analyze', 'a.tac'], inNarrowTerminal), /[^─]─{10,30}[^─][^]*continued/);
});

test('a run ends quietly when its reader leaves', () => {
  put({ 'endless.tac': 'L: print 1\ngoto L' });
  assert.equal(tacls(['run', 'endless.tac'], '("$@"; echo $? >&2) | head -1'), '1\n0\n0');
});

test('a run answers its input at once, and Ctrl+C stops it', async () => {
  put({ 'echo.tac': 'L: read x\nprint x\ngoto L' });
  const child = spawn(process.execPath, [SCRIPT, 'run', 'echo.tac'], { cwd: folder });
  child.stdin.write('12\n');
  assert.equal(String(await once(child.stdout, 'data')), '12\n');
  child.kill('SIGINT');
  assert.deepEqual(await once(child, 'exit'), [null, 'SIGINT']);
});

test('nesting has the limits that it has on a real Python', () => {
  const deep = {
    'brackets.toy': NESTS['brackets.toy']?.(990) ?? '',
    'commas.toy': CHAINS['commas.toy']?.(9900) ?? '',
  };
  const tooDeep = Object.entries(NESTS).map(([name, shape]) => [`too-${name}`, shape(4000)] as const);
  const said = tacls(['check', '--select=syntax-error', ...put({ ...deep, ...Object.fromEntries(tooDeep) })]);
  for (const name of Object.keys(deep)) {
    assert.ok(!said.split('\n').some((line) => line.startsWith(name)), said);
  }
  for (const [name] of tooDeep) {
    assert.match(said, new RegExp(`^${name}:.*limit of 1,000 levels`, 'm'));
  }
});
