// The words around a diagram: its summary above it, and its tables under or beside it.
import type { DrawnDiagram } from '../../src/panel/messages';
import { button, byId } from '../dom';
import { sheet } from './sheet';

export class Report {
  private readonly summary = byId('summary', HTMLElement);
  private readonly area = byId('tables', HTMLElement);
  private readonly sheets = byId('sheets', HTMLElement);
  private readonly fold = button('fold', () => this.toggleTables());
  private view: string | undefined;

  show(diagram: DrawnDiagram | undefined): void {
    this.summary.hidden = !diagram?.summary.length;
    this.area.hidden = !diagram?.tables.length;
    if (diagram) {
      this.summary.textContent = diagram.summary.join(' ');
      this.sheets.replaceChildren(...diagram.tables.map(sheet));
      if (diagram.view !== this.view) {
        this.sheets.scrollTo(0, 0);
      }
      this.view = diagram.view;
    }
  }

  toggleTables(): void {
    this.sheets.hidden = !this.sheets.hidden;
    this.fold.setAttribute('aria-expanded', String(!this.sheets.hidden));
  }
}
