// The words around a diagram: its summary and its tables.
import type { DrawnDiagram } from '../../src/panel/messages';
import { button, byId } from '../dom';
import { sheet } from './sheet';

/** A panel with no room for both the graph and the tables, as in layout.css. */
const SMALL = '(max-height: 400px), (max-width: 480px) and (max-height: 600px)';

export class Report {
  private readonly summary = byId('summary', HTMLElement);
  private readonly area = byId('tables', HTMLElement);
  private readonly sheets = byId('sheets', HTMLElement);
  private readonly fold = button('fold', () => this.toggleTables());
  private readonly small = matchMedia(SMALL);
  private view: string | undefined;

  constructor() {
    this.small.addEventListener('change', () => this.toggleTables(!this.small.matches));
    this.toggleTables(!this.small.matches);
  }

  show(diagram: DrawnDiagram | undefined): void {
    this.summary.hidden = !diagram?.summary.length;
    this.area.hidden = !diagram?.tables.length;
    if (diagram) {
      this.summary.textContent = diagram.summary.join(' ');
      this.sheets.replaceChildren(...diagram.tables.map(sheet));
      if (diagram.view !== this.view) {
        this.sheets.scrollTo(0, 0);
        // The last view's tables must not cover this one's graph.
        this.toggleTables(this.isOpen() && !this.small.matches);
      }
      this.view = diagram.view;
    }
  }

  toggleTables(open = !this.isOpen()): void {
    this.area.classList.toggle('open', open);
    this.fold.setAttribute('aria-expanded', String(open));
  }

  private isOpen(): boolean {
    return this.area.classList.contains('open');
  }
}
