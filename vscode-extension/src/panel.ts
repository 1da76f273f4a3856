// The extension's side of the panel: holds the webview, and tells the presenter what the user does in VS Code.
import * as vscode from 'vscode';
import { cursorOf, editorRange, isServed, revealSource } from './documents';
import { messageOf, plainText } from '../../web-shared/src/errors';
import { saveExport } from './saveExport';
import type { Server } from './server/server';
import type { FromWebview } from '../../web-shared/src/panel/messages';
import { page } from '../../web-shared/src/panel/page';
import { type PanelHost, Presenter } from '../../web-shared/src/panel/presenter';

export class FlowGraphPanel {
  private readonly panel: vscode.WebviewPanel;
  private readonly presenter: Presenter<vscode.TextDocument>;

  constructor(
    extensionUri: vscode.Uri,
    server: Server,
    private editor: vscode.TextEditor,
    view: string | undefined,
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
    this.presenter = new Presenter(server, this.host());
    this.presenter.chooseView(view);

    const subscriptions = vscode.Disposable.from(
      this.presenter,
      webview.onDidReceiveMessage((message: FromWebview) =>
        this.presenter
          .receive(message)
          .catch((error: unknown) => vscode.window.showWarningMessage(plainText(messageOf(error)))),
      ),
      this.panel.onDidChangeViewState(() => this.presenter.follow()),
      server.onDidChange(() => this.presenter.askAgain()),
      vscode.window.onDidChangeActiveTextEditor((active) => this.follow(active)),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor === vscode.window.activeTextEditor || textEditor.document === this.editor.document) {
          this.follow(textEditor);
        }
      }),
      vscode.workspace.onDidChangeTextDocument(
        ({ document }) => document === this.editor.document && this.presenter.follow(),
      ),
      // A document is also closed, and opened again, when its language changes.
      vscode.workspace.onDidCloseTextDocument(
        (document) => document === this.editor.document && this.presenter.askAgain(),
      ),
    );
    this.panel.onDidDispose(() => {
      subscriptions.dispose();
      onClose();
    });
  }

  reveal(editor: vscode.TextEditor, view: string): void {
    this.presenter.chooseView(view);
    this.follow(editor);
    this.panel.reveal(this.panel.viewColumn === editor.viewColumn ? vscode.ViewColumn.Beside : undefined);
  }

  private host(): PanelHost<vscode.TextDocument> {
    return {
      isVisible: () => this.panel.visible,
      subject: () => {
        const { document } = this.editor;
        if (document.isClosed || !isServed(document)) {
          throw new Error('Open a TAC, toy, Bril or LLVM IR file to see its flow graph.');
        }
        return { document, cursor: cursorOf(this.editor) };
      },
      textOf: (document) => document.getText(),
      post: (message) => void this.panel.webview.postMessage(message),
      setTitle: (title) => (this.panel.title = title),
      select: (document, range, focusEditor) => revealSource(document, editorRange(range), !focusEditor),
      save: (document, file) => saveExport(document.uri, file),
      copy: async (text) => vscode.env.clipboard.writeText(await text),
    };
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (editor && isServed(editor.document)) {
      this.editor = editor;
      this.presenter.follow();
    }
  }
}
