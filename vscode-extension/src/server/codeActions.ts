// vscode-languageclient drops the document version from a code action's edit, so a menu left open
// over changing text would corrupt it. Each action becomes a command that checks the version first.
import * as vscode from 'vscode';
import * as lsp from 'vscode-languageclient';
import { registerCommand } from '../commands/register';
import { identify, openDocument } from '../documents';
import { MenuCommands } from './menuCommands';

const menuCommands = new MenuCommands(registerCommand);

interface Offer {
  client: lsp.BaseLanguageClient;
  action: lsp.CodeAction;
  document: vscode.TextDocument;
  version: number;
}

export function versionedCodeActions(getClient: () => lsp.BaseLanguageClient): lsp.Middleware {
  return {
    async provideCodeActions(document, range, context, token) {
      const client = getClient();
      const { version } = document;
      const params = {
        ...identify(document),
        range: client.code2ProtocolConverter.asRange(range),
        context: client.code2ProtocolConverter.asCodeActionContextSync(context),
      };
      const actions = await client
        .sendRequest(lsp.CodeActionRequest.type, params, token)
        .catch((error: unknown) =>
          client.handleFailedRequest(lsp.CodeActionRequest.type, token, error, null),
        );
      const offered = (actions ?? []).map((action) =>
        lsp.Command.is(action) ? lsp.CodeAction.create(action.title, action) : action,
      );
      return Promise.all(
        menuCommands
          .add(offered, (action) => applyCodeAction({ client, action, document, version }))
          .map(([action, id]) =>
            client.protocol2CodeConverter.asCodeAction({
              ...action,
              edit: undefined,
              command: { title: action.title, command: id },
            }),
          ),
      );
    },
    // The command resolves a lazy action itself, when it is chosen.
    resolveCodeAction: (action) => action,
  };
}

async function applyCodeAction({ client, action, document, version }: Offer): Promise<void> {
  const { edit, command } =
    action.edit || action.data === undefined
      ? action
      : await client.sendRequest(lsp.CodeActionResolveRequest.type, action);
  if (edit) {
    const converted = await client.protocol2CodeConverter.asWorkspaceEdit(edit);
    const current = !document.isClosed && document.version === version && matchesOpenDocuments(edit);
    // applyEdit refuses in turn if the editor has a keystroke that has not reached this process.
    if (!current || !(await vscode.workspace.applyEdit(converted))) {
      throw new Error(`The text has changed since "${action.title}" was offered, so it was not applied.`);
    }
  }
  if (command) {
    await vscode.commands.executeCommand(command.command, ...((command.arguments ?? []) as unknown[]));
  }
}

function matchesOpenDocuments(edit: lsp.WorkspaceEdit): boolean {
  return (edit.documentChanges ?? [])
    .filter((change) => lsp.TextDocumentEdit.is(change))
    .every(
      ({ textDocument: { uri, version } }) => version === null || openDocument(uri)?.version === version,
    );
}
