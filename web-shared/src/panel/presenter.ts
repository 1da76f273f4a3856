// Keeps the panel's page up to date with a document: asks the server, and tells the page. It knows no editor.
import { messageOf } from '../errors';
import { type Export, TABLE_FORMATS } from '../exports';
import type { Position, Range, Requester, TableFormat } from '../protocol';
import { Refresher } from '../refresher';
import { type Answer, diagramAnswer, flowAnswer, wordsFor } from './answers';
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
import { isOtherProgram } from './otherProgram';

const REFRESH_DELAY_MS = 80;
const SVG = { title: 'SVG image', extension: 'svg', type: 'image/svg+xml' };

interface Document {
  readonly uri: { toString(): string };
  readonly version: number;
}

export interface PanelHost<D extends Document> {
  isVisible(): boolean;
  /** Throws an error for the user if there is no document to show. */
  subject(): { document: D; cursor: Position };
  textOf(document: D): string;
  post(message: ToWebview): void;
  setTitle(title: string): void;
  /** Must leave the cursor at the start of `range`. */
  select(document: D, range: Range, focusEditor: boolean): Promise<void> | void;
  save(document: D, file: Export): Promise<void> | void;
  /** Called before there is a text, since a browser allows a copy only just after the click. */
  copy(text: Promise<string>): Promise<void>;
}

export class Presenter<D extends Document> {
  private readonly refresher = new Refresher(() => this.refresh(), REFRESH_DELAY_MS);
  /** Set while there is a page that listens. */
  private query: Query | undefined;
  /** The view that a command wants, until the page has been told. */
  private wantedView: string | undefined;
  /** `position` is where the server was asked. */
  private shown: { document: D; position: Position; answer: Answer } | undefined;
  /** The part that the user last chose in the page, and where that put the cursor. */
  private chosen: { part: Part; cursor: Position } | undefined;
  /** What the page shows, so that a cursor move within a function costs no steps and no drawing. */
  private sent: string | undefined;
  /** The text that was last drawn, and how many programs have replaced one another before it. */
  private program = { text: '', number: 0 };

  constructor(
    private readonly server: Requester,
    private readonly host: PanelHost<D>,
  ) {}

  /** The text, the cursor or the panel's visibility has changed. */
  follow(): void {
    this.refresher.request();
  }

  /** The server, its settings or the document's language have changed. */
  askAgain(): void {
    this.sent = undefined;
    // An answer that is on its way belongs to the old query, and is dropped.
    this.query &&= { ...this.query };
    if (!this.host.isVisible()) {
      // Or the panel would come back with what practice mode may now hide.
      this.post({ type: 'notice', text: 'Loading…' });
    }
    this.follow();
  }

  chooseView(view: string | undefined): void {
    this.wantedView = view;
    this.chosen = undefined;
    this.follow();
  }

  async receive(message: FromWebview): Promise<void> {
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
        await this.save(message.svg, message.step);
        break;
      case 'tables':
        this.post({
          type: 'done',
          problem: await this.giveTables(message.action, message.format).then(() => null, messageOf),
        });
        break;
    }
  }

  dispose(): void {
    this.query = undefined;
    this.refresher.dispose();
  }

  private async refresh(): Promise<void> {
    const { query, wantedView } = this;
    if (!query || !this.host.isVisible()) {
      return;
    }
    this.wantedView = undefined;
    if (wantedView && wantedView !== query.view) {
      // The page replies with a new query.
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
    const { document, cursor } = this.host.subject();
    const before = this.shown?.document === document ? this.shown : undefined;
    const unedited = before?.answer.version === document.version ? before : undefined;
    const left = this.chosen?.cursor;
    if (!unedited || left?.line !== cursor.line || left.character !== cursor.character) {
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
  private async show(document: D, position: Position, query: Query): Promise<Answer | undefined> {
    const { view, analysis, options, stepping, whole } = query;
    const uri = document.uri.toString();
    const params = { textDocument: { uri }, position, ownNumbers: true, fold: true, whole };
    const { diagrams } = await this.server.catalog();
    const found = showsBlocks(view)
      ? await this.server.request('tacls/flowGraph', { ...params, analysis })
      : await this.server.request('tacls/diagram', { ...params, ...options, view });
    if (this.query !== query) {
      return undefined;
    }
    const title = diagrams.find(({ name }) => name === view)?.title ?? 'Flow Graph';
    if (!found) {
      this.host.setTitle(title);
      throw new Error(
        view === SLICE_VIEW ? 'Put the cursor on a variable to see its slice.' : 'This file has no code yet.',
      );
    }
    const answer = 'blocks' in found ? flowAnswer(uri, query, found) : diagramAnswer(uri, query, found);
    this.host.setTitle(titled(title, answer.function));
    if (answer.refusal) {
      throw new Error(answer.refusal);
    }
    let { scene } = answer;
    const program = this.numberOfProgram(document);
    // An edit can change the steps and not the graph, as when a comment names another book.
    const signature = JSON.stringify([scene, program, stepping && answer.version]);
    if (signature !== this.sent) {
      if (stepping && 'graph' in scene) {
        scene = { ...scene, steps: await this.server.request('tacls/solverSteps', { ...params, analysis }) };
        // Steps for newer text would not fit this graph.
        if (this.query !== query || document.version !== answer.version) {
          return undefined;
        }
      }
      this.sent = signature;
      this.post({ type: 'scene', scene, program });
    }
    return answer;
  }

  private numberOfProgram(document: D): number {
    const [{ text, number }, now] = [this.program, this.host.textOf(document)];
    this.program = { text: now, number: now !== text && isOtherProgram(text, now) ? number + 1 : number };
    return this.program.number;
  }

  private async select(part: Part, focusEditor: boolean): Promise<void> {
    const place = this.shown?.answer.places[part.kind].find(({ id }) => id === part.id);
    if (this.shown && place) {
      await this.host.select(this.shown.document, place.range, focusEditor);
      this.chosen = { part, cursor: place.range.start };
      // The selection may be as it was, though the node is another.
      this.follow();
    }
  }

  private async save(svg: string, step: number | undefined): Promise<void> {
    if (this.shown) {
      const { document, answer } = this.shown;
      await this.host.save(document, { text: svg, words: wordsFor(answer, step), format: SVG });
    }
  }

  private async giveTables(action: 'copy' | 'save', format: TableFormat): Promise<void> {
    if (!this.shown || !('diagram' in this.shown.answer.scene)) {
      throw new Error('There are no tables here.');
    }
    const { document, answer } = this.shown;
    const { tables } = this.shown.answer.scene.diagram;
    const written = this.server.request('tacls/writeTables', { tables, format }).then(({ text }) => text);
    await (action === 'copy'
      ? this.host.copy(written)
      : this.host.save(document, {
          text: await written,
          words: wordsFor(answer),
          format: TABLE_FORMATS[format],
        }));
  }

  private post(message: ToWebview): void {
    if (this.query) {
      this.host.post(message);
    }
  }
}
