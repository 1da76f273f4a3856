// An engine runs tacls: a Python on the machine, or the built-in one under Node or in a web worker.
import type * as vscode from 'vscode';
import type { BaseLanguageClient, LanguageClientOptions } from 'vscode-languageclient';

export const BUILT_IN = 'built-in Python (WebAssembly)';

/** What a terminal shows: a process of its own, or a program that the extension runs. */
export type TerminalSource = { shellPath: string; shellArgs: string[] } | { pty: vscode.Pseudoterminal };

export interface Engine {
  /** For the language status and the log. */
  name: string;
  /** Whether its server can read the file of a `file:` URI. */
  seesDisk: boolean;
  createClient(options: LanguageClientOptions): BaseLanguageClient;
  /** Interprets the document. `typed` has its inputs and arguments. */
  run(document: vscode.TextDocument, typed: string): Promise<TerminalSource>;
}

/** Gives the engines to try, the best first. `warn` is for a setting that cannot be followed. */
export type FindEngines = (warn: (message: string) => void) => Promise<Engine[]>;
