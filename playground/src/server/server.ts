// Keeps a language server running. The text lives in the editor, so a new server loses nothing.
import { Emitter } from 'monaco-editor/editor';
import * as lsp from 'vscode-languageserver-protocol/browser';
import { messageOf } from '../../../web-shared/src/errors';
import type { Catalog, Notation, Requester, Requests } from '../../../web-shared/src/protocol';
import { CrashCounter } from '../../../web-shared/src/crashes';
import type { Editor } from '../editor/editor';
import type { Session } from '../state/session';
import { serverWorker } from './firstWorker';
import type { TaclsWorker } from './worker';

const PATIENCE_MS = 60_000;
const HEAD_START_MS = 1500;
const ASIDE = 'inmemory://tacls/aside';

export type ServerState =
  { kind: 'loading'; share: number } | { kind: 'restarting' | 'ready' } | { kind: 'failed'; reason: string };

interface Running {
  worker: TaclsWorker;
  connection: lsp.MessageConnection;
  /** Requests go before analysis. Those that wait for a new server must not hold up its first findings. */
  analysed: Promise<unknown>;
}

export class Server implements Requester {
  private readonly states = new Emitter<ServerState>();
  private readonly messages = new Emitter<{ method: string; params: unknown }>();
  private readonly crashes = new CrashCounter();
  private clientCapabilities: lsp.ClientCapabilities = {};
  /** Set once the server has the program. */
  private running: Running | undefined;
  private openUri: string | undefined;
  private learn: (capabilities: lsp.ServerCapabilities) => void = () => undefined;

  readonly onState = this.states.event;
  /** The server's notifications and requests. It needs no answer to any. */
  readonly onMessage = this.messages.event;

  constructor(
    private readonly session: Session,
    private readonly editor: Editor,
  ) {
    // The settings go first, or a link in practice mode could flash its answers.
    session.watch(['hints', 'convention', 'practice'], () => this.sendSettings());
    session.watch(['language'], () => this.openProgram());
    editor.onEdit((contentChanges) =>
      this.notify('textDocument/didChange', { textDocument: editor.identity(), contentChanges }),
    );
  }

  start(client: lsp.ClientCapabilities): Promise<lsp.ServerCapabilities> {
    this.clientCapabilities = client;
    this.tryAgain();
    return new Promise((resolve) => (this.learn = resolve));
  }

  tryAgain(): void {
    this.crashes.reset();
    void this.keepRunning();
  }

  request<M extends keyof Requests>(
    method: M,
    params: Requests[M]['params'],
  ): Promise<Requests[M]['result']> {
    return this.call(method, params);
  }

  /** The page's menus are filled only once, so if the server dies first, the next one is asked. */
  async catalog(): Promise<Catalog> {
    try {
      return await this.request('tacls/catalog', {});
    } catch (error) {
      if (this.running) {
        throw error;
      }
      return this.catalog();
    }
  }

  /** For a listing that is not the program. The server has it only meanwhile, so it costs nothing later. */
  async notationOf(text: string): Promise<Notation | null> {
    await this.started();
    const textDocument = { uri: ASIDE };
    this.notify('textDocument/didOpen', {
      textDocument: { ...textDocument, languageId: 'tac', version: 1, text },
    });
    try {
      return await this.request('tacls/notation', { textDocument });
    } finally {
      this.notify('textDocument/didClose', { textDocument });
    }
  }

  /** Waits until there is a server. */
  async call<T>(method: string, params: unknown): Promise<T> {
    const { worker, connection, analysed } = this.running ?? (await this.started());
    await analysed;
    const watchdog = setTimeout(() => worker.end('It did not answer for a minute.'), PATIENCE_MS);
    try {
      return await connection.sendRequest<T>(method, params);
    } catch (error) {
      const isLost =
        error instanceof lsp.ResponseError && error.code === lsp.ErrorCodes.PendingResponseRejected;
      throw isLost ? new Error(`tacls stopped before it had an answer. ${await worker.ended}`) : error;
    } finally {
      clearTimeout(watchdog);
    }
  }

  private async started(): Promise<Running> {
    while (!this.running) {
      await new Promise((resolve) => {
        const listening = this.onState((state) => {
          listening.dispose();
          resolve(state);
        });
      });
    }
    return this.running;
  }

  private async keepRunning(): Promise<void> {
    let reason: string;
    do {
      const worker = serverWorker();
      worker.onMessage = (message) => {
        if (message.type === 'progress') {
          this.states.fire({ kind: 'loading', share: message.loaded / message.total });
        }
      };
      this.states.fire({ kind: 'loading', share: 0 });
      this.connect(worker).catch((error: unknown) => worker.end(messageOf(error)));
      reason = await worker.ended;
      this.running = this.openUri = undefined;
      this.states.fire({ kind: 'restarting' });
    } while (this.crashes.mayRestart(Date.now()));
    this.states.fire({ kind: 'failed', reason });
  }

  private async connect(worker: TaclsWorker): Promise<void> {
    await worker.ready;
    const connection = lsp.createMessageConnection(
      new lsp.BrowserMessageReader(worker.port),
      new lsp.BrowserMessageWriter(worker.port),
    );
    void worker.ended.then(() => connection.dispose());
    connection.onRequest((method, params) => this.messages.fire({ method, params }));
    connection.listen();
    const { capabilities } = await connection.sendRequest<lsp.InitializeResult>('initialize', {
      processId: null,
      rootUri: null,
      capabilities: this.clientCapabilities,
      initializationOptions: { switchesLanguage: true, setsCommand: true },
    });
    const analysed = new Promise((resolve) => {
      setTimeout(resolve, HEAD_START_MS);
      connection.onNotification((method, params) => {
        if ((params as { uri?: string } | undefined)?.uri !== ASIDE) {
          this.messages.fire({ method, params });
        }
        resolve(undefined);
      });
    });
    this.running = { worker, connection, analysed };
    this.notify('initialized', {});
    this.sendSettings();
    this.openProgram();
    this.learn(capabilities);
    this.states.fire({ kind: 'ready' });
  }

  private openProgram(): void {
    if (this.openUri) {
      this.notify('textDocument/didClose', { textDocument: { uri: this.openUri } });
    }
    const [languageId, text] = [this.session.work.language, this.editor.text];
    this.openUri = this.running && this.editor.identity().uri;
    this.notify('textDocument/didOpen', { textDocument: { ...this.editor.identity(), languageId, text } });
  }

  private sendSettings(): void {
    const { hints, convention, practice } = this.session.work;
    const tacls = { inlayHints: { analysis: hints }, convention, practice };
    this.notify('workspace/didChangeConfiguration', { settings: { tacls } });
  }

  /** A server that starts later is told how things stand by then. */
  private notify(method: string, params: unknown): void {
    void this.running?.connection.sendNotification(method, params);
  }
}
