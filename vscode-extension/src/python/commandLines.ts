// The arguments that make Python run the bundled tacls.
import * as path from 'node:path';
import { ISOLATED } from './probe';

export function launcherArguments(extensionPath: string, args: string[]): string[] {
  return [...ISOLATED, path.join(extensionPath, 'python', 'launcher.py'), ...args];
}

/** Runs `command` under python/terminal.py, which says why the words are encoded. */
export function terminalArguments(extensionPath: string, command: string[]): string[] {
  return [...ISOLATED, path.join(extensionPath, 'python', 'terminal.py'), ...command.map(encodeURIComponent)];
}

/** `typed` is what the user gave: `name=value` sets an input, and any other word is an argument of main. */
export function runArguments(file: string, language: string, typed: string): string[] {
  const words = typed
    .replace(/\s*=\s*/g, '=')
    .split(/\s+/)
    .filter(Boolean);
  const isInput = (word: string) => /^[^=]+=/.test(word);
  const inputs = words.filter(isInput).map((word) => `--set=${word}`);
  const rest = words.filter((word) => !isInput(word));
  return ['run', file, `--language=${language}`, ...inputs, ...(rest.length > 0 ? ['--', ...rest] : [])];
}
