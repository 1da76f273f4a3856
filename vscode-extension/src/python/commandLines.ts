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
