// The extension's side of the panel: follows the editor, asks the server, and tells the webview.
import * as vscode from 'vscode';
import { cursorOf, editorRange, identify, isServed, revealSource } from '../documents';
import { messageOf, plainText } from '../errors';
import type { Position } from '../protocol';
import { Refresher } from '../refresher';
import type { Server } from '../server/server';
import { type Answer, diagramAnswer, flowAnswer } from './answers';
import {
  type FromWebview,
  type Part,
  type Query,
  showsBlocks,
  SLICE_VIEW,
  titled,
  type ToWebview,
} from './messages';
import { nodeAt } from './nodeAt';
import { page } from './page';
import { saveSvg } from './saveSvg';

const REFRESH_DELAY_MS = 80;

interface Shown {
  document: vscode.TextDocument;
  /** Where the server was asked. */
  position: Position;
  answer: Answer;
}

export class FlowGraphPanel {
  private readonly panel: vscode.WebviewPanel;
  private readonly refresher = new Refresher(() => this.refresh(), REFRESH_DELAY_MS);
  /** Set while there is a webview that listens. */
  private query: Query | undefined;
  private shown: Shown | undefined;
  /** The part that the user last chose in the webview, and where that put the cursor. */
  private chosen: { part: Part; cursor: vscode.Position } | undefined;
  /** What the webview shows, so that a cursor move within a function costs no steps and no drawing. */
  private sent: string | undefined;

  constructor(
    extensionUri: vscode.Uri,
    private readonly server: Server,
    private editor: vscode.TextEditor,
    /** The view that a command wants, until the webview has been told. */
    private wantedView: string | undefined,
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
      server.onDidChange(() => this.askAgain()),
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

  reveal(editor: vscode.TextEditor, view: string): void {
    this.wantedView = view;
    this.chosen = undefined;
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

  private askAgain(): void {
    this.sent = undefined;
    this.refresher.request();
  }

  private async refresh(): Promise<void> {
    const { query, wantedView } = this;
    if (!query || !this.panel.visible) {
      return;
    }
    this.wantedView = undefined;
    if (wantedView && wantedView !== query.view) {
      // The webview replies with a new query.
      this.post({ type: 'view', view: wantedView });
      return;
    }
    try {
      if (!this.sent) {
        this.post({ type: 'catalog', catalog: await this.server.catalog() });
      }
      await this.update(query);
    } catch (error) {
      this.shown = this.sent = undefined;
      this.post({ type: 'notice', text: messageOf(error) });
    }
  }

  private async update(query: Query): Promise<void> {
    const { document, selection } = this.editor;
    if (document.isClosed || !isServed(document)) {
      throw new Error('Open a TAC, toy or Bril file to see its flow graph.');
    }
    const cursor = cursorOf(this.editor);
    const before = this.shown?.document === document ? this.shown : undefined;
    const unedited = before?.answer.version === document.version ? before : undefined;
    if (!unedited || !this.chosen?.cursor.isEqual(selection.active)) {
      this.chosen = undefined;
    }
    // A click on a node of a slice moves the cursor, but must not replace the slice.
    const position = unedited && this.chosen ? unedited.position : cursor;
    const answer = await this.show(document, position, query);
    if (answer) {
      this.shown = { document, position, answer };
      // Several nodes may have one range.
      const node =
        this.chosen?.part.kind === 'node' ? this.chosen.part.id : nodeAt(answer.places.node, cursor);
      this.post({
        type: 'cursor',
        node,
        reveal: !this.chosen && (!before || before.answer.version === answer.version),
      });
    }
  }

  /** Gives nothing if the answer is already out of date, in which case another refresh has been asked for. */
  private async show(
    document: vscode.TextDocument,
    position: Position,
    query: Query,
  ): Promise<Answer | undefined> {
    const { view, analysis, options, stepping } = query;
    const params = { ...identify(document), position, ownNumbers: true };
    const { uri } = params.textDocument;
    const { diagrams } = await this.server.catalog();
    const found = showsBlocks(view)
      ? await this.server.request('tacls/flowGraph', { ...params, analysis })
      : await this.server.request('tacls/diagram', { ...params, ...options, view });
    if (this.query !== query) {
      return undefined;
    }
    const title = diagrams.find(({ name }) => name === view)?.title ?? 'Flow Graph';
    if (!found) {
      this.panel.title = title;
      throw new Error(
        view === SLICE_VIEW ? 'Put the cursor on a variable to see its slice.' : 'This file has no code yet.',
      );
    }
    const answer = 'blocks' in found ? flowAnswer(uri, query, found) : diagramAnswer(uri, query, found);
    this.panel.title = titled(title, answer.function);
    if (answer.refusal) {
      throw new Error(answer.refusal);
    }
    let { scene } = answer;
    const signature = JSON.stringify(scene);
    if (signature !== this.sent) {
      if (stepping && 'graph' in scene) {
        scene = { ...scene, steps: await this.server.request('tacls/solverSteps', { ...params, analysis }) };
        // Steps for newer text would not fit this graph.
        if (this.query !== query || document.version !== answer.version) {
          return undefined;
        }
      }
      this.sent = signature;
      this.post({ type: 'scene', scene });
    }
    return answer;
  }

  private async receive(message: FromWebview): Promise<void> {
    switch (message.type) {
      case 'query':
        if (message.query.view !== this.query?.view) {
          this.chosen = undefined;
        }
        this.query = message.query;
        this.askAgain();
        break;
      case 'select':
        await this.select(message.part, message.focusEditor);
        break;
      case 'export':
        await this.save(message.svg);
        break;
    }
  }

  private async select(part: Part, focusEditor: boolean): Promise<void> {
    const place = this.shown?.answer.places[part.kind].find(({ id }) => id === part.id);
    if (this.shown && place) {
      const range = editorRange(place.range);
      await revealSource(this.shown.document, range, !focusEditor);
      this.chosen = { part, cursor: range.start };
      // The selection may be as it was, though the node is another.
      this.refresher.request();
    }
  }

  private async save(svg: string): Promise<void> {
    if (this.shown) {
      const { document, answer } = this.shown;
      const { view } = answer.scene.query;
      const names = showsBlocks(view) ? [answer.function] : [answer.function, view];
      await saveSvg(svg, document.uri, names.filter(Boolean));
    }
  }

  private post(message: ToWebview): void {
    if (this.query) {
      void this.panel.webview.postMessage(message);
    }
  }
}
