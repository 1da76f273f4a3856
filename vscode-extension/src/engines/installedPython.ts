// Runs the bundled packages on a Python that the machine has.
import * as path from 'node:path';
import type * as vscode from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';
import { launcherArguments, terminalArguments } from '../python/commandLines';
import type { Engine } from './engine';
import { runArgumentsOnDisk } from './onDisk';

export function installedPython(
  { extensionPath, globalStorageUri }: vscode.ExtensionContext,
  python: string,
): Engine {
  const server = {
    command: python,
    args: launcherArguments(extensionPath, ['serve']),
    options: { cwd: path.dirname(python) },
  };
  return {
    name: python,
    seesDisk: true,
    createClient: (options) => new LanguageClient('tacls', 'tacls', server, options),
    async run(document, typed) {
      const launcher = launcherArguments(
        extensionPath,
        await runArgumentsOnDisk(document, typed, globalStorageUri),
      );
      return { shellPath: python, shellArgs: terminalArguments(extensionPath, [python, ...launcher]) };
    },
  };
}
