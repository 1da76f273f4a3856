// Read-only documents that the server derives from a source file.
import * as vscode from 'vscode';
import { messageOf } from '../../web-shared/src/errors';
import { Refresher } from '../../web-shared/src/refresher';
import type { Server } from './server/server';

const REFRESH_DELAY_MS = 300;

export interface Recipe<T> {
  source: vscode.TextDocument;
  /** Last in the preview's path, so its extension chooses the language. */
  name: string;
  /** Whether to make the text again whenever the source changes. */
  live: boolean;
  make: () => Promise<T>;
}

export interface Preview<T> extends Recipe<T> {
  result: T;
  /** The version of the source that `result` was made from. */
  version: number;
  /** Set when the settings have changed since then. */
  outdated?: boolean;
  /** Why the current source has no result. */
  failure?: string;
}

export class Previews<T extends { text: string }> implements vscode.TextDocumentContentProvider {
  private readonly previews = new Map<string, Preview<T>>();
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  private readonly refresher = new Refresher(() => this.refresh(), REFRESH_DELAY_MS);

  readonly onDidChange = this.changed.event;

  constructor(
    private readonly scheme: string,
    context: vscode.ExtensionContext,
    server: Server,
  ) {
    context.subscriptions.push(
      this.changed,
      this.refresher,
      vscode.workspace.registerTextDocumentContentProvider(scheme, this),
      vscode.workspace.onDidChangeTextDocument(() => this.refresher.request()),
      server.onDidChange(() => this.outdate()),
      vscode.workspace.onDidCloseTextDocument((closed) => this.forget(closed)),
    );
  }

  /** Makes the text, and returns the address under which VS Code can open it. */
  async create(recipe: Recipe<T>): Promise<vscode.Uri> {
    const { version } = recipe.source;
    const result = await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Window, title: recipe.name },
      recipe.make,
    );
    const uri = vscode.Uri.from({
      scheme: this.scheme,
      path: `/${recipe.name}`,
      query: recipe.source.uri.toString(),
    });
    this.previews.set(uri.toString(), { ...recipe, result, version });
    this.changed.fire(uri);
    this.refresher.request();
    return uri;
  }

  get(uri: vscode.Uri): Preview<T> | undefined {
    return this.previews.get(uri.toString());
  }

  provideTextDocumentContent(uri: vscode.Uri): string {
    const preview = this.get(uri);
    const failure = preview ? preview.failure : 'This preview has expired. Run its command again.';
    return failure?.replace(/^/gm, uri.path.endsWith('.toy') ? '// ' : '# ') ?? preview?.result.text ?? '';
  }

  private outdate(): void {
    for (const preview of this.previews.values()) {
      preview.outdated = true;
    }
    this.refresher.request();
  }

  private async refresh(): Promise<void> {
    for (const [uri, preview] of this.previews) {
      const { version } = preview.source;
      const edited = preview.version !== version;
      // VS Code keeps a document for minutes after its tab closes; that is no reason to keep the server busy.
      // A preview that is not live is rendered Markdown, whose tab does not give its address.
      const wanted = preview.live ? (edited || preview.outdated) && hasTab(uri) : preview.outdated && !edited;
      if (!wanted) {
        continue;
      }
      preview.outdated = false;
      try {
        preview.result = await preview.make();
        preview.failure = undefined;
      } catch (error) {
        preview.failure = messageOf(error);
      }
      preview.version = version;
      this.changed.fire(vscode.Uri.parse(uri));
    }
  }

  private forget(closed: vscode.TextDocument): void {
    for (const [uri, { source }] of this.previews) {
      // A change of language is announced as a close too, but leaves the document open.
      if (source === closed && closed.isClosed) {
        this.previews.delete(uri);
      }
    }
  }
}

function hasTab(uri: string): boolean {
  return vscode.window.tabGroups.all
    .flatMap((group) => group.tabs)
    .some(
      ({ input }) =>
        (input instanceof vscode.TabInputText && input.uri.toString() === uri) ||
        (input instanceof vscode.TabInputTextDiff && input.modified.toString() === uri),
    );
}
