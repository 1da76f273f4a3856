// The menu and the two buttons that copy or export tables. The server writes them: see `tacls/writeTables`.
import { messageOf } from '../src/errors';
import { TABLE_FORMATS } from '../src/exports';
import type { TableFormat } from '../src/protocol';
import { html } from './dom';

export interface TableActions {
  /** A rejection's message is shown to the user. */
  copy(format: TableFormat): Promise<void> | void;
  save(format: TableFormat): Promise<void> | void;
}

/** The page styles `.table-export`, and the `.remark` in it. */
export class TableExport {
  private readonly menu = document.createElement('select');
  private readonly remark = html('span', 'remark');
  readonly element: HTMLElement;

  constructor(actions: TableActions) {
    this.menu.append(...Object.entries(TABLE_FORMATS).map(([name, { title }]) => new Option(title, name)));
    this.menu.ariaLabel = 'Format of the tables';
    this.menu.addEventListener('change', () => this.clearRemark());
    this.remark.role = 'status';
    this.element = html(
      'span',
      'table-export',
      this.menu,
      this.button('Copy', 'Copied.', (format) => actions.copy(format)),
      this.button('Export', '', (format) => actions.save(format)),
      this.remark,
    );
  }

  /** For when other tables are shown, which have not been copied. */
  clearRemark(): void {
    this.remark.textContent = '';
  }

  private button(label: string, done: string, act: TableActions['copy']): HTMLElement {
    const element = html('button', '', label);
    element.ariaLabel = `${label} the tables`;
    const perform = async () => {
      this.clearRemark();
      try {
        await act(this.menu.value as TableFormat);
        this.remark.textContent = done;
      } catch (error) {
        this.remark.textContent = messageOf(error);
      }
    };
    element.addEventListener('click', () => void perform());
    return element;
  }
}
