// One connection to one server process.
import * as path from 'node:path';
import type * as vscode from 'vscode';
import { CloseAction, ErrorAction, LanguageClient, RevealOutputChannelOn } from 'vscode-languageclient/node';
import { DOCUMENT_SELECTOR, LOWERED_SCHEME } from '../documents';
import { launcherArguments } from '../python/commandLines';
import { versionedCodeActions } from './codeActions';
import { editorSettings } from './settings';

export const SHOW_SETS_COMMAND = 'tacls.showSets';

export interface ClientSetup {
  python: string;
  extensionPath: string;
  log: vscode.LogOutputChannel;
  onExit: () => void;
}

export function createClient(setup: ClientSetup): LanguageClient {
  const client: LanguageClient = new LanguageClient(
    'tacls',
    'tacls',
    {
      command: setup.python,
      args: launcherArguments(setup.extensionPath, ['serve']),
      options: { cwd: path.dirname(setup.python) },
    },
    {
      documentSelector: DOCUMENT_SELECTOR,
      initializationOptions: { flowGraphCommand: true, setsCommand: true, settings: editorSettings() },
      // A link in a hover may run this one command, which only shows text.
      markdown: { isTrusted: { enabledCommands: [SHOW_SETS_COMMAND] } },
      outputChannel: setup.log,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      // The owner restarts with a new client, so that there is one way to start a server.
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => {
          setup.onExit();
          return { action: CloseAction.DoNotRestart, handled: true, message: 'The server has exited.' };
        },
      },
      middleware: {
        ...versionedCodeActions(() => client),
        // Findings in generated text would repeat those of its source in the Problems view.
        handleDiagnostics: (uri, diagnostics, next) =>
          next(uri, uri.scheme === LOWERED_SCHEME ? [] : diagnostics),
      },
    },
  );
  return client;
}
