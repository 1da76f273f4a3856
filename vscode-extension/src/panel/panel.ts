// The extension's side of the flow graph: follows the editor, asks the server, and tells the webview.
import * as os from 'node:os';
import * as vscode from 'vscode';
import { baseName, cursorOf, identify, isServed, revealSource } from '../documents';
import { messageOf, plainText } from '../errors';
import type { FlowGraph } from '../protocol';
import { Refresher } from '../refresher';
import type { Server } from '../server/server';
import { blockAt } from './blockAt';
import type { DrawnGraph, FromWebview, Query, ToWebview } from './messages';
import { page } from './page';

const REFRESH_DELAY_MS = 80;

export class FlowGraphPanel {
  private readonly panel: vscode.WebviewPanel;
  private readonly refresher = new Refresher(() => this.refresh(), REFRESH_DELAY_MS);
  /** Set while there is a webview that listens. */
  private query: Query | undefined;
  private shown: { document: vscode.TextDocument; graph: FlowGraph } | undefined;
  /** What the webview shows, so that a cursor move within a function costs no steps and no drawing. */
  private sent: string | undefined;

  constructor(
    extensionUri: vscode.Uri,
    private readonly server: Server,
    private editor: vscode.TextEditor,
    onClose: () => void,
  ) {
    const assets = vscode.Uri.joinPath(extensionUri, 'dist', 'webview');
    this.panel = vscode.window.createWebviewPanel('tacls.flowGraph', 'Flow Graph', vscode.ViewColumn.Beside, {
      enableScripts: true,
      enableForms: false,
      localResourceRoots: [assets],
      retainContextWhenHidden: true,
    });
    this.panel.iconPath = vscode.Uri.joinPath(extensionUri, 'media', 'icon.png');
    const { webview } = this.panel;
    const asset = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
    webview.html = page(webview.cspSource, asset('main.js'), asset('style.css'));

    const subscriptions = vscode.Disposable.from(
      this.refresher,
      webview.onDidReceiveMessage((message: FromWebview) =>
        this.receive(message).catch((error: unknown) =>
          vscode.window.showWarningMessage(plainText(messageOf(error))),
        ),
      ),
      this.panel.onDidChangeViewState(() => this.refresher.request()),
      server.onDidStart(() => this.refresher.request()),
      vscode.window.onDidChangeActiveTextEditor((active) => this.follow(active)),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor === vscode.window.activeTextEditor || textEditor.document === this.editor.document) {
          this.follow(textEditor);
        }
      }),
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.documentChanged(document)),
      vscode.workspace.onDidCloseTextDocument((document) => this.documentChanged(document)),
    );
    this.panel.onDidDispose(() => {
      this.query = undefined;
      subscriptions.dispose();
      onClose();
    });
  }

  reveal(editor: vscode.TextEditor): void {
    this.follow(editor);
    this.panel.reveal(this.panel.viewColumn === editor.viewColumn ? vscode.ViewColumn.Beside : undefined);
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (editor && isServed(editor.document)) {
      this.editor = editor;
      this.refresher.request();
    }
  }

  private documentChanged(document: vscode.TextDocument): void {
    if (document === this.editor.document) {
      this.refresher.request();
    }
  }

  private async refresh(): Promise<void> {
    if (!this.query || !this.panel.visible) {
      return;
    }
    try {
      await this.update(this.query);
    } catch (error) {
      this.shown = this.sent = undefined;
      const catalog = await this.server.catalog().catch(() => undefined);
      this.post({ type: 'notice', text: messageOf(error), analyses: catalog?.analyses });
    }
  }

  private async update(query: Query): Promise<void> {
    const { document } = this.editor;
    if (document.isClosed || !isServed(document)) {
      throw new Error('Open a TAC, toy or Bril file to see its flow graph.');
    }
    const params = {
      ...identify(document),
      position: cursorOf(this.editor),
      analysis: query.analysis,
      ownNumbers: true,
    };
    const { analyses } = await this.server.catalog();
    const graph = await this.server.request('tacls/flowGraph', params);
    if (this.query !== query) {
      return;
    }
    this.panel.title = graph ? `Flow Graph: ${graph.function}` : 'Flow Graph';
    if (!graph || graph.tooLarge) {
      throw new Error(graph?.tooLarge ?? 'This file has no code yet.');
    }
    const scene = { uri: params.textDocument.uri, analyses, graph: withoutRanges(graph) };
    const signature = JSON.stringify(scene);
    if (signature !== this.sent) {
      const steps = query.stepping ? await this.server.request('tacls/solverSteps', params) : null;
      // Steps for newer text would not fit this graph. Either change has asked for another refresh.
      if (this.query !== query || (steps && document.version !== graph.version)) {
        return;
      }
      this.sent = signature;
      this.post({ type: 'scene', scene: { ...scene, steps } });
    }
    const edited = this.shown?.document === document && this.shown.graph.version !== graph.version;
    this.shown = { document, graph };
    this.post({ type: 'cursor', block: blockAt(graph.blocks, params.position), reveal: !edited });
  }

  private async receive(message: FromWebview): Promise<void> {
    switch (message.type) {
      case 'query':
        this.query = message.query;
        this.sent = undefined;
        this.refresher.request();
        break;
      case 'select':
        await this.select(message.block, message.focusEditor);
        break;
      case 'export':
        await this.save(message.svg);
        break;
    }
  }

  private async select(id: number, focusEditor: boolean): Promise<void> {
    const block = this.shown?.graph.blocks.find((each) => each.id === id);
    if (this.shown && block) {
      const { start, end } = block.range;
      const range = new vscode.Range(start.line, start.character, end.line, end.character);
      await revealSource(this.shown.document, range, !focusEditor);
    }
  }

  private async save(svg: string): Promise<void> {
    const { uri } = this.editor.document;
    const folder =
      uri.scheme === 'file'
        ? vscode.Uri.joinPath(uri, '..')
        : (vscode.workspace.workspaceFolders?.[0]?.uri ?? vscode.Uri.file(os.homedir()));
    const name = `${baseName(uri).replace(/\.\w+$/, '')}-${this.shown?.graph.function ?? ''}`;
    const target = await vscode.window.showSaveDialog({
      defaultUri: vscode.Uri.joinPath(folder, `${name.replace(/[^\p{L}\p{N}_-]/gu, '')}.svg`),
      filters: { 'SVG image': ['svg'] },
    });
    if (target) {
      await vscode.workspace.fs.writeFile(target, Buffer.from(svg));
    }
  }

  private post(message: ToWebview): void {
    if (this.query) {
      void this.panel.webview.postMessage(message);
    }
  }
}

function withoutRanges({ range, version, tooLarge, blocks, ...graph }: FlowGraph): DrawnGraph {
  return { ...graph, blocks: blocks.map(({ range, ...block }) => block) };
}
