// The runtime's web worker in Chromium, from a plain web host with a strict content security policy.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import type { Browser } from 'playwright-core';
import type { Command, Start } from '../../src/messages';
import { launchChromium } from '../../../web-shared/test/harness/chromium';
import { Host } from '../../../web-shared/test/harness/host';
import { RUNTIME } from './built';
import { CHAINS, LLVM_NESTS, LONG, NESTS } from './deepPrograms';
import { type Said, STRICT_POLICY, WorkerPage } from './workerPage';

const host = new Host(RUNTIME, '/');
let browser: Browser;
let commands: WorkerPage;

async function start(job: Start['job'], base = ''): Promise<WorkerPage> {
  return WorkerPage.start(await browser.newPage(), host.address, job, host.address + base);
}

function textOf(said: Said[]): string {
  return said.map(({ text }) => (typeof text === 'string' ? text : '')).join('');
}

/** Gives all that the command printed, and then how it ended. */
async function tacls(args: string[], files: Command['files'], more: Partial<Command> = {}): Promise<string> {
  await commands.post({ type: 'command', args, files, input: '0\n', ...more });
  const said = await commands.until(({ type }) => type === 'exit' || type === 'starved');
  assert.notEqual(said.at(-1)?.type, 'died', `${args.join(' ')}: ${JSON.stringify(said.at(-1))}`);
  return textOf(said) + Object.values(said.at(-1) ?? {}).join(' ');
}

before(async () => {
  host.headers = STRICT_POLICY;
  host.pages.set('/', '');
  await host.start();
  browser = await launchChromium();
  commands = await start('commands');
});

after(async () => {
  await browser.close();
  host.stop();
});

test('progress is told in bytes, up to the total', async () => {
  const [ready, last, ...earlier] = (await commands.until(({ type }) => type === 'ready')).reverse();
  assert.deepEqual([ready?.type, last?.loaded, earlier.at(-1)?.loaded], ['ready', last?.total, 0]);
});

test('a failed download is a death that names the file', async () => {
  const said = await (await start('serve', 'nowhere/')).until(() => false);
  assert.match(String(said.at(-1)?.reason), /\.(wasm|zip) could not be loaded.*404/);
});

test('a command gets its own files and input, and nothing of the one before', async () => {
  const files = { 'a.tac': 'read x\nprint "é😀", x' };
  assert.equal(await tacls(['run', 'a.tac'], files, { input: '1\n2\n' }), 'é😀 1\nexit 0');
  assert.equal(await tacls(['run', 'a.tac'], files, { input: '3\n' }), 'é😀 3\nexit 0');
  assert.equal(await tacls(['run', 'a.tac'], files, { input: '', moreInput: true }), 'starved');
  assert.match(await tacls(['run', 'a.tac'], {}), /^tacls: .*a\.tac.*exit 2$/s);
  assert.match(await tacls(['nonsense'], {}), /invalid choice.*exit 2$/s);
});

test('a file is never code, whatever its name', async () => {
  const files = { 'a.tac': 'print 1', 'tomllib.py': 'print("imported")', 'tacls.toml': '' };
  assert.equal(await tacls(['run', 'a.tac'], files), '1\nexit 0');
  assert.match(
    await tacls(['--version'], { '../lib/tacls.zip': '' }),
    /cannot be the name of a file\nexit 2/,
  );
});

test('nesting works up to a limit, and is refused beyond it', async () => {
  // Some shapes take two levels for each of theirs.
  for (const [shapes, depth, limit] of [
    [NESTS, 95, /limit of 200 levels/],
    [CHAINS, 395, /over 400 operators/],
  ] as const) {
    for (const [name, shape] of Object.entries(shapes)) {
      assert.doesNotMatch(await tacls(['lower', name], { [name]: shape(depth) }), /limit of|bug in/, name);
      assert.match(await tacls(['check', name], { [name]: shape(4000) }), limit, name);
    }
  }
});

test('LLVM IR is read up to its limit on nesting', async () => {
  for (const [name, shape] of Object.entries(LLVM_NESTS)) {
    assert.match(await tacls(['check', name], { [name]: shape(98) }), /^0 findings/, name);
    assert.match(await tacls(['check', name], { [name]: shape(4000) }), /nested deeper/, name);
  }
});

test('a long chain of calls, cells or branches does not end the worker', async () => {
  for (const [name, [text, output]] of Object.entries(LONG)) {
    assert.match(await tacls(['run', name], { [name]: text }), output, name);
  }
});

test('output arrives while a program runs, in batches', async () => {
  const run = async (text: string, last: string) => {
    const worker = await start('commands');
    await worker.post({ type: 'command', args: ['run', 'a.tac'], files: { 'a.tac': text }, input: '' });
    const said = await worker.until((message) => textOf([message]).includes(last));
    await worker.page.close();
    return said.filter(({ type }) => type === 'output');
  };
  assert.equal(textOf(await run('print 1\nprint 2\nL: goto L', '2')), '1\n2\n');
  const batches = await run('i = 0\nL: print i\ni = i + 1\ngoto L', '\n20000\n');
  assert.ok(textOf(batches).startsWith(Array.from({ length: 20_000 }, (_, at) => `${at}\n`).join('')));
  assert.ok(batches.length < 1000, `${batches.length} batches`);
});

test('the server analyses deep text, and drops slow work that is cancelled', async () => {
  const server = await start('serve');
  const send = (method: string, params: object, id?: number) =>
    server.post({ jsonrpc: '2.0', id, method, params });
  const open = async (uri: string, languageId: string, text = '') => {
    await send('textDocument/didOpen', { textDocument: { uri, languageId, version: 1, text } });
    const said = await server.until(({ params }) => (params as { uri?: string } | undefined)?.uri === uri);
    return JSON.stringify(said.at(-1));
  };
  await send('initialize', { processId: 1, capabilities: {} }, 1);
  assert.match(
    await open('untitled:a', 'toy', CHAINS['sum.toy']?.(395).replace(' = input()', '')),
    /uninitialized-use/,
  );
  assert.match(await open('untitled:b', 'toy', NESTS['sums.toy']?.(4000)), /limit of 200 levels/);

  // Optimising this takes many seconds.
  const calls = Array.from({ length: 600 }, (_, at) => `func f${at}(x)\ny = f${at + 1}(x)\nreturn y\nend\n`);
  await open('untitled:c', 'tac', calls.join(''));
  await send('tacls/optimize', { textDocument: { uri: 'untitled:c' } }, 2);
  await send(
    'textDocument/hover',
    { textDocument: { uri: 'untitled:c' }, position: { line: 1, character: 1 } },
    3,
  );
  assert.deepEqual((await server.until(({ id }) => id === 2 || id === 3)).at(-1)?.id, 3);
  await send('$/cancelRequest', { id: 2 });
  assert.match(JSON.stringify((await server.until(({ id }) => id === 2)).at(-1)), /-32800/);
});
