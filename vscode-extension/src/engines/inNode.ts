// Runs wasm-server.js on the Node that is inside VS Code.
import * as path from 'node:path';
import type * as vscode from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';
import { childProgram } from '../terminal/childProgram';
import { programTerminal } from '../terminal/programTerminal';
import { BUILT_IN, type Engine } from './engine';
import { runArgumentsOnDisk } from './onDisk';

export function inNode({ extensionPath, globalStorageUri }: vscode.ExtensionContext): Engine {
  const script = path.join(extensionPath, 'dist', 'wasm-server.js');
  // On the desktop this program is VS Code itself, which the variable turns into Node.
  const command = process.execPath;
  const options = {
    cwd: extensionPath,
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1', NODE_OPTIONS: '' },
  };
  return {
    name: BUILT_IN,
    seesDisk: true,
    createClient: (clientOptions) =>
      new LanguageClient('tacls', 'tacls', { command, args: [script, '--stdio'], options }, clientOptions),
    // Not as the terminal's own process: on Windows, VS Code's program cannot read a console.
    async run(document, typed) {
      const args = await runArgumentsOnDisk(document, typed, globalStorageUri);
      return { pty: programTerminal(childProgram(command, [script, ...args], options)) };
    },
  };
}
