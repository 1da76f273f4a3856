// The editor of the program that the first is compared with.
import { editor as monaco, Range } from 'monaco-editor/editor';
import type { Range as Place, TextEdit } from '../../../web-shared/src/protocol';
import { byId } from '../../../web-shared/webview/dom';
import { languageNamed, languages } from '../built';
import { editInOneStep, fromMonaco } from '../editor/editor';
import { commonOptions } from '../editor/options';
import { bindMenu } from '../page/controls';
import { recognise, takeFiles } from '../page/files';
import { Doubts, type Listing } from './doubts';
import { type Parts, whileShown } from './live';

export class SecondProgram implements Listing {
  private readonly model = monaco.createModel('');
  private readonly recognised = byId('other-recognised', HTMLOptionElement);
  private readonly doubts = new Doubts('other-doubts', this);
  private view: monaco.IStandaloneCodeEditor | undefined;
  private marks: string[] = [];
  private opened = 0;

  constructor(private readonly parts: Parts) {
    const { session } = parts;
    const choices = languages.map(({ id, title }) => ({ name: id, title }));
    bindMenu(session, 'other-language', 'otherLanguage', choices);

    session.onOpen(() => {
      this.opened++;
      this.model.setValue(session.work.other);
      this.doubts.show('', []);
    });
    // Showing other work is no edit, even if the editor tidies its line ends.
    this.model.onDidChangeContent(
      ({ isFlush }) => isFlush || session.change({ other: this.model.getValue() }),
    );
    session.watch(['tab'], () => session.work.tab === 'compare' && (this.view ??= this.createView()));
    whileShown(session, 'compare', ['other', 'otherLanguage'], async () => {
      await this.followLanguage();
      await this.listDoubts();
    });
    takeFiles('other-open', 'other-file', (file) => this.open(file));
  }

  get text(): string {
    return this.model.getValue();
  }

  edit(edits: TextEdit[]): void {
    editInOneStep((this.view ??= this.createView()), edits);
  }

  undo(): void {
    void this.model.undo();
  }

  goTo({ start }: Place): void {
    this.reveal(start.line + 1);
    this.view?.focus();
  }

  /** Lines count from 1. `last` is the one at which the difference showed. */
  mark(lines: number[], last: number | null): void {
    const marks = lines.map((line) => ({
      range: new Range(line, 1, line, 1),
      options: { isWholeLine: true, className: line === last ? 'faulty-line' : 'involved-line' },
    }));
    this.marks = this.model.deltaDecorations(this.marks, marks);
  }

  reveal(line: number): void {
    this.view?.setPosition({ lineNumber: line, column: 1 });
    this.view?.revealLineInCenter(line);
  }

  private createView(): monaco.IStandaloneCodeEditor {
    const view = monaco.create(byId('other-editor', HTMLElement), {
      ...commonOptions(),
      model: this.model,
      ariaLabel: 'The second program',
      placeholder: 'Paste the second program here',
      tabFocusMode: true,
      wordWrap: 'on',
      wordBasedSuggestions: 'off',
      quickSuggestions: false,
      dropIntoEditor: { enabled: false },
    });
    // The language was chosen for the text that such a paste replaces.
    view.onDidPaste(({ range }) => {
      if (this.model.getValueLengthInRange(range) === this.model.getValueLength()) {
        this.parts.session.change({ otherLanguage: '' });
      }
    });
    return view;
  }

  private async followLanguage(): Promise<void> {
    const { other, otherLanguage } = this.parts.session.work;
    const found = await recognise(this.parts.server, new TextEncoder().encode(other)).catch(() => undefined);
    const title = other.trim() && found && (found.notRead ?? languageNamed(found.language)?.title);
    this.recognised.text = title ? `${title} (recognised)` : 'Any language';
    monaco.setModelLanguage(this.model, languageNamed(otherLanguage)?.id ?? found?.language ?? 'plaintext');
  }

  private async listDoubts(): Promise<void> {
    const { text } = this;
    const isListing = this.model.getLanguageId() === 'tac' && text.trim() !== '';
    const read = isListing ? await this.parts.server.notationOf(text).catch(() => null) : null;
    this.doubts.show(text, read?.doubts ?? []);
  }

  private async open(file: File): Promise<void> {
    const [{ opened }, { server }] = [this, this.parts];
    const bytes = new Uint8Array(await file.arrayBuffer());
    const [byName, byText] = await Promise.all([
      recognise(server, bytes, file.name),
      recognise(server, bytes),
    ]);
    if (opened !== this.opened) {
      throw new Error('other work was opened meanwhile');
    }
    // As an edit, so that Undo brings back what was there.
    this.edit([{ range: fromMonaco(this.model.getFullModelRange()), newText: byName.text }]);
    this.parts.session.change({
      otherLanguage: byName.language === byText.language ? '' : byName.language,
    });
    this.reveal(1);
    this.view?.focus();
  }
}
