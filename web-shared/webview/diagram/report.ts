// The words around a diagram: its summary and its tables.
import type { DrawnDiagram, FromWebview } from '../../src/panel/messages';
import type { TableFormat } from '../../src/protocol';
import { button, byId } from '../dom';
import { TableExport } from '../tableExport';
import { sheet } from './sheet';

/** A panel with no room for both the graph and the tables, as in layout.css. */
const SMALL = '(max-height: 400px), (max-width: 480px) and (max-height: 600px)';

export class Report {
  private readonly summary = byId('summary', HTMLElement);
  private readonly area = byId('tables', HTMLElement);
  private readonly sheets = byId('sheets', HTMLElement);
  private readonly fold = button('fold', () => this.toggleTables());
  private readonly small = matchMedia(SMALL);
  private readonly tableExport = new TableExport({
    copy: (format) => this.ask('copy', format),
    save: (format) => this.ask('save', format),
  });
  private view: string | undefined;
  /** Takes the host's reply to the last Copy or Export. */
  done: (problem: string | null) => void = () => undefined;

  constructor(private readonly send: (message: FromWebview) => void) {
    this.fold.after(this.tableExport.element);
    this.small.addEventListener('change', () => this.toggleTables(!this.small.matches));
    this.toggleTables(!this.small.matches);
  }

  show(diagram: DrawnDiagram | undefined): void {
    this.summary.hidden = !diagram?.summary.length;
    this.area.hidden = !diagram?.tables.length;
    this.tableExport.clearRemark();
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

  private ask(action: 'copy' | 'save', format: TableFormat): Promise<void> {
    this.send({ type: 'tables', action, format });
    return new Promise((resolve, reject) => {
      this.done = (problem) => (problem === null ? resolve() : reject(new Error(problem)));
    });
  }

  private isOpen(): boolean {
    return this.area.classList.contains('open');
  }
}
