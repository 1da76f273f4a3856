// The row of tabs for the views. Where there is room for only one pane, the program has a tab too.
import { byId, html } from '../../../web-shared/webview/dom';
import { onLayout, showPane, showsOnly } from '../page/layout';
import type { Session } from '../state/session';
import { BLANK, type Work } from '../state/work';

export function setUpTabs(session: Session): void {
  const views = [...document.querySelectorAll<HTMLElement>('[role=tabpanel]')];
  const program = byId('source', HTMLElement);
  const tabs = new Map([program, ...views].map((pane) => [pane, tabFor(pane)]));
  const row = byId('tabs', HTMLElement);
  row.append(...tabs.values());

  function tabFor(pane: HTMLElement): HTMLElement {
    const tab = html('button', '', pane.ariaLabel ?? '');
    tab.role = 'tab';
    tab.setAttribute('aria-controls', pane.id);
    tab.addEventListener('click', () => {
      showPane(pane === program ? 'program' : 'view');
      session.change(pane === program ? {} : { tab: pane.id });
    });
    tab.addEventListener('keydown', ({ key }) => {
      const shown = [...tabs.values()].filter(({ hidden }) => !hidden);
      const index = shown.indexOf(tab);
      const moves: Record<string, number> = {
        ArrowLeft: index - 1,
        ArrowRight: (index + 1) % shown.length,
        Home: 0,
        End: -1,
      };
      const next = shown.at(moves[key] ?? shown.length);
      next?.focus();
      next?.click();
    });
    return tab;
  }

  function show(): void {
    const chosen = showsOnly('program') ? program.id : session.work.tab;
    for (const [pane, tab] of tabs) {
      tab.hidden = pane === program && !showsOnly('program') && !showsOnly('view');
      tab.ariaSelected = String(pane.id === chosen);
      tab.tabIndex = pane.id === chosen ? 0 : -1;
      pane.hidden = pane === program ? showsOnly('view') : pane.id !== chosen;
      if (pane.id === chosen && pane !== program) {
        row.scrollLeft = tab.offsetLeft - (row.clientWidth - tab.offsetWidth) / 2;
      }
    }
  }

  session.onOpen(() => showPane(pointsAtView(session.work) ? 'view' : 'program'));
  session.watch(['tab'], () => {
    if (!views.some(({ id }) => id === session.work.tab)) {
      session.change({ tab: BLANK.tab });
    }
    show();
  });
  onLayout(show);
}

/** A link or an example may be about a view. To run a program or answer its questions, one reads it first. */
function pointsAtView({ tab, view, stepping }: Work): boolean {
  return tab === BLANK.tab ? stepping || view !== BLANK.view : tab !== 'run' && tab !== 'answers';
}
