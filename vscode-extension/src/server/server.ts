// Keeps a server running: starts it, and starts another when it dies or the choice of Python changes.
import * as vscode from 'vscode';
import { type BaseLanguageClient, DidChangeConfigurationNotification } from 'vscode-languageclient';
import { baseName, documentSelector, isServed } from '../documents';
import type { Engine, FindEngines } from '../engines/engine';
import { messageOf } from '../../../web-shared/src/errors';
import type { Catalog, Requests } from '../../../web-shared/src/protocol';
import { createClient } from './client';
import { CrashCounter } from '../../../web-shared/src/crashes';
import { editorSettings } from './settings';
import { SETTINGS_FILE, settingsFiles } from './settingsFiles';
import { ServerStatus } from './status';

interface Session {
  client: BaseLanguageClient;
  engine: Engine;
  /** Those that the server was last sent. */
  settingsFiles: Record<string, string>;
  catalog?: Catalog;
}

export class Server {
  private readonly log = vscode.window.createOutputChannel('tacls', { log: true });
  private readonly status = new ServerStatus(this.log);
  private readonly watcher = vscode.workspace.createFileSystemWatcher(`**/${SETTINGS_FILE}`);
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly crashes = new CrashCounter();
  /** Every start and stop chains on this, so that two never overlap. It never rejects. */
  private session: Promise<Session | undefined> = Promise.resolve(undefined);

  /** Fires for each new server and each change of settings, after which views must ask again. */
  readonly onDidChange = this.changed.event;

  constructor(
    context: vscode.ExtensionContext,
    private readonly findEngines: FindEngines,
  ) {
    context.subscriptions.push(
      this.status,
      this.watcher,
      this.changed,
      vscode.workspace.onDidGrantWorkspaceTrust(() => this.restart()),
      vscode.workspace.onDidChangeConfiguration((event) => this.settingsChanged(event)),
      vscode.workspace.onDidChangeWorkspaceFolders(() => this.foldersChanged()),
      vscode.workspace.onDidOpenTextDocument((document) => isServed(document) && this.sendNewSettingsFiles()),
      // Not every file system can be watched.
      vscode.workspace.onDidSaveTextDocument(
        ({ uri }) => baseName(uri) === SETTINGS_FILE && this.sendNewSettingsFiles(),
      ),
      this.watcher.onDidCreate(() => this.sendSettings()),
      this.watcher.onDidChange(() => this.sendSettings()),
      this.watcher.onDidDelete(() => this.sendSettings()),
    );
  }

  restart(): void {
    this.crashes.reset();
    this.replaceSession(() => this.launch());
  }

  async stop(): Promise<void> {
    this.replaceSession(() => undefined);
    await this.session;
  }

  showLog(): void {
    this.log.show();
  }

  async request<M extends keyof Requests>(
    method: M,
    params: Requests[M]['params'],
    token?: vscode.CancellationToken,
  ): Promise<Requests[M]['result']> {
    const { client } = await this.running();
    return token ? client.sendRequest(method, params, token) : client.sendRequest(method, params);
  }

  async catalog(): Promise<Catalog> {
    const session = await this.running();
    return (session.catalog ??= await this.request('tacls/catalog', {}));
  }

  async engine(): Promise<Engine> {
    return (await this.running()).engine;
  }

  private async running(): Promise<Session> {
    const session = await this.session;
    if (!session) {
      throw new Error(this.status.problem);
    }
    return session;
  }

  private replaceSession(next: () => Promise<Session | undefined> | undefined): void {
    this.session = this.session.then(async (old) => {
      // A server that does not stop when asked is killed by the client, which then throws.
      await old?.client.dispose().catch((error: unknown) => this.log.warn(messageOf(error)));
      return next();
    });
  }

  private async launch(): Promise<Session | undefined> {
    this.status.starting();
    let problem = '';
    for (const engine of await this.findEngines((message) => this.status.wrongPython(message))) {
      this.log.info(`Starting the server with ${engine.name}`);
      const session = { engine, settingsFiles: await settingsFiles(engine.seesDisk) };
      const client = createClient({ ...session, log: this.log, onExit: () => void this.recover(client) });
      try {
        await client.start();
      } catch (error) {
        problem = messageOf(error);
        continue;
      }
      this.status.running(engine.name);
      this.changed.fire();
      return { ...session, client };
    }
    this.status.failed(`The tacls server did not start: ${problem}`);
    return undefined;
  }

  private async recover(exited: BaseLanguageClient): Promise<void> {
    // Let the client finish with the closed connection first.
    await new Promise((resolve) => setTimeout(resolve));
    if ((await this.session)?.client !== exited) {
      return;
    }
    if (this.crashes.mayRestart(Date.now())) {
      this.replaceSession(() => this.launch());
    } else {
      this.status.failed('The tacls server keeps exiting, so it was not restarted.');
      await this.stop();
    }
  }

  private async settingsChanged(event: vscode.ConfigurationChangeEvent): Promise<void> {
    if (event.affectsConfiguration('tacls.python')) {
      this.restart();
    } else if (event.affectsConfiguration('tacls')) {
      await this.sendSettings();
    }
  }

  /** A new folder may be of a kind that the client was not told to serve. */
  private async foldersChanged(): Promise<void> {
    const served = (await this.session)?.client.clientOptions.documentSelector;
    if (JSON.stringify(served) !== JSON.stringify(documentSelector())) {
      this.restart();
    }
  }

  private async sendNewSettingsFiles(): Promise<void> {
    const session = await this.session;
    const files = session && Object.entries(await settingsFiles(session.engine.seesDisk));
    if (files?.some(([uri, text]) => session?.settingsFiles[uri] !== text)) {
      await this.sendSettings();
    }
  }

  /**
   * On this the server reads `tacls.toml` again too. The values go with it: if the server had to ask
   * for them, a view's next request could be answered first.
   */
  private async sendSettings(): Promise<void> {
    const session = await this.session;
    if (session) {
      session.settingsFiles = await settingsFiles(session.engine.seesDisk);
      await session.client.sendNotification(DidChangeConfigurationNotification.type, {
        settings: { tacls: editorSettings(), settingsFiles: session.settingsFiles },
      });
    }
    this.changed.fire();
  }
}
