// One connection to one server.
import * as vscode from 'vscode';
import {
  type BaseLanguageClient,
  CloseAction,
  ErrorAction,
  RevealOutputChannelOn,
} from 'vscode-languageclient';
import { documentSelector, LOWERED_SCHEME, openDocument } from '../documents';
import type { Engine } from '../engines/engine';
import type { LanguageChange } from '../../../web-shared/src/protocol';
import { versionedCodeActions } from './codeActions';
import { editorSettings } from './settings';

export const SHOW_SETS_COMMAND = 'tacls.showSets';

export interface ClientSetup {
  engine: Engine;
  settingsFiles: Record<string, string>;
  log: vscode.LogOutputChannel;
  onExit: () => void;
}

export function createClient(setup: ClientSetup): BaseLanguageClient {
  const client: BaseLanguageClient = setup.engine.createClient({
    documentSelector: documentSelector(),
    initializationOptions: {
      flowGraphCommand: true,
      setsCommand: true,
      switchesLanguage: true,
      settings: editorSettings(),
      settingsFiles: setup.settingsFiles,
    },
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
  });
  client.onNotification('tacls/language', ({ uri, language }: LanguageChange) => {
    const document = openDocument(uri);
    if (document) {
      void vscode.languages.setTextDocumentLanguage(document, language);
    }
  });
  return client;
}
