// Ties the page's menus and boxes to fields of the work.
import { byId, html } from '../../../web-shared/webview/dom';
import type { Session } from '../state/session';
import type { FieldOf } from '../state/work';

export interface Choice {
  name: string;
  title: string;
}

/** `choices` follow those that the HTML has. They may have to wait for the server. */
export function bindMenu(
  session: Session,
  id: string,
  field: FieldOf<string>,
  choices: Choice[] | Promise<Choice[]> = [],
): void {
  const menu = byId(id, HTMLSelectElement);
  const show = () => (menu.value = session.work[field]);
  session.watch([field], show);
  menu.addEventListener('change', () => session.change({ [field]: menu.value }));
  void Promise.resolve(choices).then((all) => {
    menu.append(...all.map(({ name, title }) => new Option(title, name)));
    show();
  });
}

export function bindText(
  session: Session,
  box: HTMLInputElement | HTMLTextAreaElement,
  field: FieldOf<string>,
): void {
  session.watch([field], () => box.value !== session.work[field] && (box.value = session.work[field]));
  box.addEventListener('input', () => session.change({ [field]: box.value }));
}

export function bindCheckbox(session: Session, id: string, field: FieldOf<boolean>): void {
  const box = byId(id, HTMLInputElement);
  session.watch([field], () => (box.checked = session.work[field]));
  box.addEventListener('change', () => session.change({ [field]: box.checked }));
}

export function actionButton(className: string, label: string | Node[], onClick: () => void): HTMLElement {
  const element = html('button', className, ...[label].flat());
  element.addEventListener('click', onClick);
  return element;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
