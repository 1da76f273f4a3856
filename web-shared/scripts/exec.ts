import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import * as fs from 'node:fs';
import * as path from 'node:path';

export const REPOSITORY_ROOT = path.resolve(__dirname, '..', '..');
export const SHARED_ROOT = path.join(REPOSITORY_ROOT, 'web-shared');

/** Runs a program to its end. Its output is shown only if it fails. */
export function exec(program: string, args: string[], options: SpawnSyncOptions = {}): void {
  const result = spawnSync(program, args, { maxBuffer: 1 << 26, ...options, encoding: 'utf8' });
  if (result.status !== 0) {
    const output = result.error?.message ?? result.stdout + result.stderr;
    throw new Error(`${program} ${args.join(' ')} failed:\n${output}`);
  }
}

export function pip(...args: string[]): void {
  exec(process.env.PYTHON ?? 'python3', ['-m', 'pip', '--disable-pip-version-check', ...args]);
}

/** One build serves every platform and every Python from 3.11, so only pure wheels will do. */
export function installPure(folder: string, requirements: string[]): void {
  const pure = ['--only-binary=:all:', '--platform=any', '--implementation=py', '--python-version=3.11'];
  pip('install', '--no-compile', '--target', folder, ...pure, ...requirements);
  // tacls uses neither of these, and they are not under lark's own licence.
  for (const part of ['tools', '__pyinstaller']) {
    fs.rmSync(path.join(folder, 'lark', part), { recursive: true, force: true });
  }
}

/** The entry point of a script: a failure is one message and exit status 1. */
export function runScript(main: () => Promise<void> | void): void {
  Promise.resolve()
    .then(main)
    .catch((error: unknown) => {
      console.error(error instanceof Error ? error.message : error);
      process.exitCode = 1;
    });
}
