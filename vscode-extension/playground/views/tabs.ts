// The row of tabs above the views.
import { byId, html } from '../../webview/dom';
import type { Session } from '../state/session';
import { BLANK } from '../state/work';

export function setUpTabs(session: Session): void {
  const tabs = [...document.querySelectorAll('[role=tabpanel]')].map(tabFor);
  byId('tabs', HTMLElement).append(...tabs);
  const nameOf = (tab: HTMLElement) => tab.getAttribute('aria-controls') ?? '';

  session.watch(['tab'], () => {
    if (!tabs.some((tab) => nameOf(tab) === session.work.tab)) {
      session.change({ tab: BLANK.tab });
    }
    for (const tab of tabs) {
      const isChosen = nameOf(tab) === session.work.tab;
      tab.ariaSelected = String(isChosen);
      tab.tabIndex = isChosen ? 0 : -1;
      byId(nameOf(tab), HTMLElement).hidden = !isChosen;
    }
  });

  tabs.forEach((tab, index) => {
    const moves: Record<string, number> = {
      ArrowLeft: index - 1,
      ArrowRight: (index + 1) % tabs.length,
      Home: 0,
      End: -1,
    };
    tab.addEventListener('click', () => session.change({ tab: nameOf(tab) }));
    tab.addEventListener('keydown', ({ key }) => {
      const next = tabs.at(moves[key] ?? tabs.length);
      next?.focus();
      next?.click();
    });
  });
}

function tabFor(view: Element): HTMLElement {
  const tab = html('button', '', view.ariaLabel ?? '');
  tab.role = 'tab';
  tab.setAttribute('aria-controls', view.id);
  return tab;
}
