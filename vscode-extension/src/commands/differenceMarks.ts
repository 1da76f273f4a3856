// Marks the lines behind a difference in both programs, until either is edited.
import * as vscode from 'vscode';
import type { Comparison } from '../../../web-shared/src/protocol';

export class DifferenceMarks implements vscode.Disposable {
  private readonly problems = vscode.languages.createDiagnosticCollection('tacls comparison');
  private readonly highlight = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor('tacls.sliceBackground'),
    overviewRulerColor: new vscode.ThemeColor('tacls.sliceRuler'),
    overviewRulerLane: vscode.OverviewRulerLane.Center,
  });
  private readonly marked = new Map<vscode.TextDocument, vscode.Range[]>();
  private readonly listeners = [
    vscode.window.onDidChangeVisibleTextEditors(() => this.paint()),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0 && this.marked.has(document)) {
        this.clear();
      }
    }),
    vscode.workspace.onDidCloseTextDocument((document) => {
      if (this.marked.has(document)) {
        this.clear();
      }
    }),
  ];

  show({ difference, summary, input }: Comparison, before: vscode.TextDocument, after: vscode.TextDocument) {
    for (const [document, side] of [
      [before, difference?.before],
      [after, difference?.after],
    ] as const) {
      const main = codeOn(document, side?.line ?? 1);
      const problem = new vscode.Diagnostic(
        main,
        `${summary} Smallest input found: ${input}`,
        document === after ? vscode.DiagnosticSeverity.Warning : vscode.DiagnosticSeverity.Information,
      );
      problem.source = 'tacls compare';
      this.problems.set(document.uri, [problem]);
      this.marked.set(document, side?.lines.map((line) => codeOn(document, line)) ?? []);
      for (const editor of vscode.window.visibleTextEditors.filter((each) => each.document === document)) {
        editor.revealRange(main, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
      }
    }
    this.paint();
  }

  clear(): void {
    this.marked.clear();
    this.problems.clear();
    this.paint();
  }

  dispose(): void {
    vscode.Disposable.from(this.problems, this.highlight, ...this.listeners).dispose();
  }

  /** An editor loses its decorations whenever its tab is hidden. */
  private paint(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const ranges = this.marked.get(editor.document) ?? [];
      const hoverMessage = 'This line had a part in the difference.';
      editor.setDecorations(
        this.highlight,
        ranges.map((range) => ({ range, hoverMessage })),
      );
    }
  }
}

/** The server counts lines from 1. */
function codeOn(document: vscode.TextDocument, line: number): vscode.Range {
  const { range, firstNonWhitespaceCharacterIndex } = document.lineAt(line - 1);
  return range.with(range.start.with(undefined, firstNonWhitespaceCharacterIndex));
}
