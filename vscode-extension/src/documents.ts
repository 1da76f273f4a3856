// Which documents the server sees, and which of them a command is about.
import * as vscode from 'vscode';
import type { Position, Range } from '../../web-shared/src/protocol';

/** What other extensions call LLVM IR. If one of them has claimed `.ll`, such a file is served all the same. */
const OTHER_NAMES_OF_LLVM = ['llvm-ir', 'llvmir'];
export const LANGUAGES = ['tac', 'toy', 'bril', 'llvm', ...OTHER_NAMES_OF_LLVM];

/** Lowered TAC is read-only, but it is served too, so that it has hovers and a flow graph. */
export const LOWERED_SCHEME = 'tacls-lowered';

/** A workspace on the web or in a repository has its own. Others, such as git's, hold old versions of files. */
function fileSchemes(): string[] {
  return [...new Set(['file', ...(vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.scheme)])];
}

export function isFile(uri: vscode.Uri): boolean {
  return fileSchemes().includes(uri.scheme);
}

export function documentSelector(): { scheme: string; language: string }[] {
  return [...fileSchemes(), 'untitled', LOWERED_SCHEME].flatMap((scheme) =>
    LANGUAGES.map((language) => ({ scheme, language })),
  );
}

/** By the name that tacls has for it. */
export function languageOf({ languageId }: vscode.TextDocument): string {
  return OTHER_NAMES_OF_LLVM.includes(languageId) ? 'llvm' : languageId;
}

export function isServed(document: vscode.TextDocument): boolean {
  return vscode.languages.match(documentSelector(), document) > 0;
}

export function openDocument(uri: string): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri);
}

export async function openUntitled(language: string, content: string): Promise<vscode.TextDocument> {
  const document = await vscode.workspace.openTextDocument({ language, content });
  // If a buffer of this name was discarded while VS Code was backing it up, the backup takes our place.
  if (document.getText() !== content) {
    const edit = new vscode.WorkspaceEdit();
    edit.replace(document.uri, new vscode.Range(0, 0, document.lineCount, 0), content);
    await vscode.workspace.applyEdit(edit);
  }
  return document;
}

export function baseName(uri: vscode.Uri): string {
  return uri.path.slice(uri.path.lastIndexOf('/') + 1);
}

export function identify(document: vscode.TextDocument): { textDocument: { uri: string } } {
  return { textDocument: { uri: document.uri.toString() } };
}

export function cursorOf(editor: vscode.TextEditor): Position {
  const { line, character } = editor.selection.active;
  return { line, character };
}

export function editorRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/**
 * The editor of `uri`, which menus and code lenses pass. Without one it is the active editor, or
 * else a visible one, since the focus may be in the flow graph or the walkthrough.
 */
export function targetEditor(uri?: vscode.Uri | string): vscode.TextEditor {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].filter(
    (editor) => editor !== undefined && isServed(editor.document),
  );
  const editor = editors.find((each) => each?.document.uri.toString() === uri?.toString()) ?? editors[0];
  if (!editor) {
    throw new Error('Open a TAC, toy, Bril or LLVM IR file first.');
  }
  return editor;
}

/** Selects `range` in the editor that already shows the document, or else in the first column. */
export async function revealSource(
  document: vscode.TextDocument,
  range: vscode.Range,
  preserveFocus: boolean,
): Promise<void> {
  const shown = vscode.window.visibleTextEditors.find((editor) => editor.document === document);
  const viewColumn = shown?.viewColumn ?? vscode.ViewColumn.One;
  const select = (editor: vscode.TextEditor) => {
    // The cursor goes to the start, because the end of one block may be the start of the next.
    editor.selection = new vscode.Selection(range.end, range.start);
    editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  };
  // Before the focus moves, since the user may type at once.
  if (shown) {
    select(shown);
  }
  const editor = await vscode.window.showTextDocument(document, { viewColumn, preserveFocus });
  if (editor !== shown) {
    select(editor);
  }
}
