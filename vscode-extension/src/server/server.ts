// Keeps a server running: starts it, and starts another when it dies or the choice of Python changes.
import * as vscode from 'vscode';
import { DidChangeConfigurationNotification, type LanguageClient } from 'vscode-languageclient/node';
import { messageOf } from '../errors';
import type { Catalog, Requests } from '../protocol';
import { findPython } from '../python/find';
import { createClient } from './client';
import { CrashCounter } from './crashes';
import { editorSettings } from './settings';
import { ServerStatus } from './status';

interface Session {
  client: LanguageClient;
  python: string;
  catalog?: Catalog;
}

export class Server {
  private readonly log = vscode.window.createOutputChannel('tacls', { log: true });
  private readonly status = new ServerStatus(this.log);
  private readonly settingsFiles = vscode.workspace.createFileSystemWatcher('**/tacls.toml');
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly crashes = new CrashCounter();
  /** Every start and stop chains on this, so that two never overlap. It never rejects. */
  private session: Promise<Session | undefined> = Promise.resolve(undefined);

  /** Fires for each new server and each change of settings, after which views must ask again. */
  readonly onDidChange = this.changed.event;

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(
      this.status,
      this.settingsFiles,
      this.changed,
      vscode.workspace.onDidGrantWorkspaceTrust(() => this.restart()),
      vscode.workspace.onDidChangeConfiguration((event) => this.settingsChanged(event)),
      this.settingsFiles.onDidCreate(() => this.sendSettings()),
      this.settingsFiles.onDidChange(() => this.sendSettings()),
      this.settingsFiles.onDidDelete(() => this.sendSettings()),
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

  async python(): Promise<string> {
    return (await this.running()).python;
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
    let python: string;
    try {
      python = await findPython();
    } catch (error) {
      this.status.noPython(messageOf(error));
      return undefined;
    }
    this.log.info(`Starting the server with ${python}`);
    const client = createClient({
      python,
      extensionPath: this.context.extensionPath,
      log: this.log,
      onExit: () => void this.recover(client),
    });
    try {
      await client.start();
    } catch (error) {
      this.status.failed(`The tacls server did not start: ${messageOf(error)}`);
      return undefined;
    }
    this.status.running(python);
    this.changed.fire();
    return { client, python };
  }

  private async recover(exited: LanguageClient): Promise<void> {
    // Let the client finish with the closed connection first.
    await new Promise(setImmediate);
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

  /**
   * On this the server reads `tacls.toml` again too. The values go with it: if the server had to ask
   * for them, a view's next request could be answered first.
   */
  private async sendSettings(): Promise<void> {
    const session = await this.session;
    await session?.client.sendNotification(DidChangeConfigurationNotification.type, {
      settings: { tacls: editorSettings() },
    });
    this.changed.fire();
  }
}
