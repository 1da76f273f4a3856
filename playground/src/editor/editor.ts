// The editor, kept in step with the session. It speaks in LSP's positions, which count from 0.
import * as monaco from 'monaco-editor/editor';
import type { Position, Range, TextEdit } from '../../../web-shared/src/protocol';
import { byId } from '../../../web-shared/webview/dom';
import { showPane, showsOnly } from '../page/layout';
import type { Session } from '../state/session';
import { keepAskingForFixes } from './fixMenu';
import { commonOptions } from './options';

/** A step in the editor's history. */
export interface Step {
  /** How many characters the user took out, and put in. */
  removed: number;
  added: number;
  /** It was Undo or Redo. */
  isRetraced: boolean;
}

export class Editor {
  private readonly edits = new monaco.Emitter<{ range: Range; text: string }[]>();
  private readonly steps = new monaco.Emitter<Step>();
  private readonly view = monaco.editor.create(byId('editor', HTMLElement), {
    ...commonOptions(),
    model: null,
    ariaLabel: 'Program. To leave the editor, press Escape and then Tab.',
    wordWrap: 'on',
    inlayHints: { maximumLength: 0, padding: true },
    wordBasedSuggestions: 'off',
    quickSuggestions: false,
    dropIntoEditor: { enabled: false },
    'semanticHighlighting.enabled': true,
  });
  private model = monaco.editor.createModel('');
  private opened = 0;
  private isRewriting = false;

  readonly onEdit = this.edits.event;
  /** The session still has the text as it was before the step. */
  readonly onStep = this.steps.event;

  constructor(private readonly session: Session) {
    keepAskingForFixes(this.view);
    session.onOpen(() => this.open());
    session.onChange(['language'], () => monaco.editor.setModelLanguage(this.model, session.work.language));
    this.view.onDidChangeModelContent(({ changes, isUndoing, isRedoing }) => {
      this.edits.fire(changes.map(({ range, text }) => ({ range: fromMonaco(range), text })));
      const byUser = this.isRewriting ? [] : changes;
      const removed = byUser.reduce((sum, { rangeLength }) => sum + rangeLength, 0);
      const added = byUser.reduce((sum, { text }) => sum + text.length, 0);
      this.steps.fire({ removed, added, isRetraced: isUndoing || isRedoing });
      session.change({ text: this.model.getValue() });
    });
    this.view.onDidChangeCursorPosition(({ position }) =>
      session.change({ line: position.lineNumber - 1, character: position.column - 1 }),
    );
    // Tab indents, unless it follows Escape. Then it moves on, so that the keyboard is never trapped.
    this.view.onKeyDown(({ browserEvent: { key } }) => {
      if (key !== 'Tab' && key !== 'Shift') {
        this.view.updateOptions({ tabFocusMode: key === 'Escape' });
      }
    });
  }

  get uri(): monaco.Uri {
    return this.model.uri;
  }

  get version(): number {
    return this.model.getVersionId();
  }

  get text(): string {
    return this.model.getValue();
  }

  get lineCount(): number {
    return this.model.getLineCount();
  }

  get cursor(): Position {
    const { lineNumber = 1, column = 1 } = this.view.getPosition() ?? {};
    return { line: lineNumber - 1, character: column - 1 };
  }

  identity(): { uri: string; version: number } {
    return { uri: this.uri.toString(), version: this.version };
  }

  /** For a paste that makes up most of the text. */
  onPastedProgram(listener: () => void): void {
    this.view.onDidPaste(({ range }) => {
      if (2 * this.model.getValueLengthInRange(range) > this.model.getValueLength()) {
        listener();
      }
    });
  }

  /** Rewrites the same program in one step. The editor takes the focus, so that Ctrl+Z undoes it. */
  replaceText(text: string): void {
    const position = this.view.getPosition();
    this.edit([{ range: fromMonaco(this.model.getFullModelRange()), newText: text }]);
    this.view.setPosition(position ?? { lineNumber: 1, column: 1 });
    this.focus();
  }

  edit(edits: TextEdit[]): void {
    this.isRewriting = true;
    editInOneStep(this.view, edits);
    this.isRewriting = false;
  }

  undo(): void {
    void this.model.undo();
  }

  goTo(range: Range): void {
    this.select(range);
    this.focus();
  }

  /** The cursor goes to the start, because the end of one block may be the start of the next. */
  select({ start, end }: Range): void {
    const selection = new monaco.Selection(
      end.line + 1,
      end.character + 1,
      start.line + 1,
      start.character + 1,
    );
    this.view.setSelection(selection);
    this.view.revealRangeInCenterIfOutsideViewport(selection);
  }

  focus(): void {
    if (showsOnly('view')) {
      showPane('program');
      this.view.layout();
      this.view.revealPositionInCenterIfOutsideViewport(
        this.view.getPosition() ?? { lineNumber: 1, column: 1 },
      );
    }
    this.view.focus();
  }

  /** For those without a mouse or a keyboard, as on a tablet. */
  perform(action: 'editor.action.showHover' | 'editor.action.quickFix' | 'undo'): void {
    this.focus();
    this.view.trigger('playground', action, undefined);
  }

  /** Each program gets an address of its own, which tells the graphs to start afresh. A hover shows its last word. */
  private open(): void {
    const { text, language, line, character } = this.session.work;
    const old = this.model;
    this.model = monaco.editor.createModel(
      text,
      language,
      monaco.Uri.parse(`inmemory://tacls/${++this.opened}/line`),
    );
    this.view.setModel(this.model);
    old.dispose();
    this.select({ start: { line, character }, end: { line, character } });
  }
}

export function editInOneStep(view: monaco.editor.ICodeEditor, edits: TextEdit[]): void {
  view.pushUndoStop();
  view.executeEdits(
    'playground',
    edits.map(({ range: { start, end }, newText }) => ({
      range: new monaco.Range(start.line + 1, start.character + 1, end.line + 1, end.character + 1),
      text: newText,
      forceMoveMarkers: true,
    })),
  );
  view.pushUndoStop();
}

export function fromMonaco(range: monaco.IRange): Range {
  return {
    start: { line: range.startLineNumber - 1, character: range.startColumn - 1 },
    end: { line: range.endLineNumber - 1, character: range.endColumn - 1 },
  };
}
