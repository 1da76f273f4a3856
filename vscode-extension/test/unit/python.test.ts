import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as os from 'node:os';
import * as path from 'node:path';
import { test } from 'node:test';
import { configuredCandidates, defaultCandidates, type Host } from '../../src/python/candidates';
import { firstUsable } from '../../src/python/probe';

const linux: Host = {
  platform: 'linux',
  searchPath: '/a:.::bin:/b',
  home: '/home/u',
  workspaceFolder: '/w',
  trusted: true,
};
const windows: Host = {
  ...linux,
  platform: 'win32',
  searchPath: 'C:\\Windows;.;"C:\\Program Files\\Python"',
  workspaceFolder: 'D:\\w',
};

test('PATH is searched by name, and never relative to the working directory', () => {
  const found = defaultCandidates(linux);
  assert.deepEqual(found.slice(0, 3), ['/a/python3', '/b/python3', '/a/python']);
  assert.ok(found.includes('/b/python3.11'));
  assert.ok(found.every((each) => /^\/[ab]\//.test(each)));
});

test('Windows tries the launcher first', () => {
  assert.deepEqual(defaultCandidates(windows).slice(0, 3), [
    'C:\\Windows\\py.exe',
    'C:\\Program Files\\Python\\py.exe',
    'C:\\Windows\\python.exe',
  ]);
});

test("Apple's Python, which may open a dialog, is run only if the setting names it", () => {
  const mac: Host = { ...linux, platform: 'darwin', searchPath: '/usr/bin:/opt/homebrew/bin' };
  assert.equal(defaultCandidates(mac, ['/usr/bin/python3'])[0], '/opt/homebrew/bin/python3');
  assert.equal(defaultCandidates({ ...mac, platform: 'linux' })[0], '/usr/bin/python3');
  assert.deepEqual(configuredCandidates('/usr/bin/python3', mac), ['/usr/bin/python3']);
});

test('the setting may be a path, a name, or relative to home or the workspace', () => {
  assert.deepEqual(configuredCandidates('/opt/python', linux), ['/opt/python']);
  assert.deepEqual(configuredCandidates('pypy3', linux), ['/a/pypy3', '/b/pypy3']);
  assert.deepEqual(configuredCandidates('~/bin/python', linux), ['/home/u/bin/python']);
  assert.deepEqual(configuredCandidates('.venv/bin/python', linux), ['/w/.venv/bin/python']);
  assert.deepEqual(configuredCandidates('${workspaceFolder}/env/python.exe', windows), [
    'D:\\w\\env\\python.exe',
  ]);
});

test('nothing in an untrusted workspace is a candidate', () => {
  for (const setting of ['.venv/bin/python', './python', '${workspaceFolder}/python']) {
    assert.throws(() => configuredCandidates(setting, { ...linux, trusted: false }), /trusted workspace/);
  }
});

test(
  'old and broken Pythons are passed over, with the reason',
  { skip: process.platform === 'win32' },
  async (t) => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'tacls-probe-'));
    t.after(() => fs.rmSync(folder, { recursive: true }));
    const program = (name: string, body: string) => {
      fs.writeFileSync(path.join(folder, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
      return path.join(folder, name);
    };
    const old = program('old', `echo '[3, 10, "/old"]'`);
    const stub = program('stub', 'exit 9');
    const shim = program('shim', `echo '[3, 12, "/real/python"]'`);
    assert.deepEqual(await firstUsable([path.join(folder, 'missing'), old, stub, shim]), {
      python: '/real/python',
      rejected: [`${old} is Python 3.10`, `${stub} does not run as Python 3`],
    });
  },
);
