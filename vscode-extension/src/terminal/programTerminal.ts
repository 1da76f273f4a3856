import * as vscode from 'vscode';
import { Console } from './console';
import type { StartProgram } from './program';

/** The program starts when the terminal opens, and stops when that closes. */
export function programTerminal(start: StartProgram): vscode.Pseudoterminal {
  const written = new vscode.EventEmitter<string>();
  const closed = new vscode.EventEmitter<void>();
  let running: Console | undefined;
  return {
    onDidWrite: written.event,
    onDidClose: closed.event,
    open() {
      running = new Console({ write: (text) => written.fire(text), close: () => closed.fire() }, start);
    },
    handleInput: (keys) => running?.type(keys),
    close: () => running?.stop(),
  };
}
