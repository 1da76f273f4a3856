// Joins Monaco's own LSP client to the server. That client cannot start a server again, so it is shown one that never stops.
import { editor, Uri } from 'monaco-editor/editor';
import { MonacoLspClient } from 'monaco-lsp-client';
import type { ClientCapabilities, InitializeParams, ShowMessageParams } from 'vscode-languageserver-protocol';
import { messageOf } from '../../../web-shared/src/errors';
import { setUpHover } from '../editor/hover';
import { setUpWholeSets, SHOW_SETS } from '../editor/wholeSets';
import { tell } from '../page/notice';
import type { Server } from './server';

type Transport = ConstructorParameters<typeof MonacoLspClient>[0];
type Listener = NonNullable<Parameters<Transport['setListener']>[0]>;
type Message = Parameters<Listener>[0];

/** The user asks for these, and must hear why nothing came of them. Monaco asks for the others by itself. */
const DELIBERATE = /rename$|resolve$|executeCommand$|formatting$/i;

export function connectMonaco(server: Server): MonacoLspClient {
  let listener: Listener | undefined;
  const deliver = (message: object) => listener?.({ jsonrpc: '2.0', ...message } as Message);

  setUpHover((method, params) => answer(server, method, params));
  setUpWholeSets(server);
  server.onMessage(({ method, params }) => {
    if (method === 'window/showMessage') {
      tell((params as ShowMessageParams).message);
    } else {
      deliver({ method, params, id: method.endsWith('/refresh') ? 0 : undefined });
    }
  });

  const transport: Transport = {
    state: { value: { state: 'open' }, onChange: () => ({ dispose: () => undefined }) },
    setListener: (next) => (listener = next),
    // Its notifications are dropped: the server is told of the text in one place, which also knows of restarts.
    send({ id, method, params }: Message & { params?: unknown }) {
      if (method !== undefined && id !== undefined) {
        void answer(server, method, params).then((result) => deliver({ id, result }));
      }
      return Promise.resolve();
    },
  };
  return new MonacoLspClient(transport, { allowedLocalCommands: [SHOW_SETS] });
}

async function answer(server: Server, method: string, params: unknown): Promise<unknown> {
  if (method === 'initialize') {
    const capabilities = await server.start(completed((params as InitializeParams).capabilities));
    return { capabilities: { ...capabilities, hoverProvider: false } }; // `setUpHover` asks for those
  }
  try {
    const result = await server.call(method, params);
    return isAboutClosedProgram(params) ? null : result;
  } catch (error) {
    if (DELIBERATE.test(method)) {
      tell(messageOf(error));
    }
    return method.endsWith('/resolve') ? params : null;
  }
}

/** Another program may have been opened while the server worked. Monaco throws on an answer about the old one. */
function isAboutClosedProgram(params: unknown): boolean {
  const { textDocument } = params as { textDocument?: { uri: string } };
  return textDocument !== undefined && editor.getModel(Uri.parse(textDocument.uri)) === null;
}

/** Monaco draws tables, and refuses an edit that was made for another version of the text, but says neither. */
function completed(capabilities: ClientCapabilities): ClientCapabilities {
  return {
    ...capabilities,
    general: { ...capabilities.general, markdown: { parser: 'marked' } },
    workspace: { ...capabilities.workspace, workspaceEdit: { documentChanges: true } },
  };
}
