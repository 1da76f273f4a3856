// Chooses the page's layout from the room that it has. Room is counted in the size of the text, since large text on a
// projector leaves no more of it than a phone has.
import { byId } from '../../../web-shared/webview/dom';

const SIDE_BY_SIDE = { width: 50, height: 29 };
const STACKED = { width: 44, height: 62, widest: 65 };
/** The buttons that go into the menu when the header has no room for them, in this order. */
const FOLDED = [
  'theme',
  'help',
  'download',
  'open',
  'open-whole',
  'saved',
  'present',
  'text-size',
  'examples',
];

const { body } = document;
const [header, menu, more] = [
  byId('header', HTMLElement),
  byId('menu', HTMLElement),
  byId('more', HTMLElement),
];
const headerItems = [...header.children];
const listeners: (() => void)[] = [];

// A frame that takes the focus takes it from the window.
window.addEventListener('blur', notePaneInUse);
window.addEventListener('focusin', notePaneInUse);
menu.addEventListener('click', ({ target }) => {
  // The size of the text takes several presses, so its buttons are in a group and leave the menu open.
  if (target instanceof HTMLButtonElement && target.parentElement === menu) {
    menu.hidePopover();
  }
});

/** For when the size of the window or of the text has changed. */
export function layOut(): void {
  const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
  const { clientWidth, clientHeight } = document.documentElement;
  body.dataset.layout = layoutFor(clientWidth / rem, clientHeight / rem);
  foldHeader();
  listeners.forEach((listener) => listener());
}

/** Chooses what the layout with a single pane shows. The other layouts show both. */
export function showPane(pane: 'program' | 'view'): void {
  body.dataset.pane = pane;
  listeners.forEach((listener) => listener());
}

export function showsOnly(pane: 'program' | 'view'): boolean {
  return body.dataset.layout === 'single' && body.dataset.pane === pane;
}

export function onLayout(listener: () => void): void {
  listeners.push(listener);
}

/** If the room shrinks to one pane, this is the one that stays. */
function notePaneInUse(): void {
  const pane = document.activeElement?.closest('#source, #views');
  if (pane && body.dataset.layout !== 'single') {
    body.dataset.pane = pane.id === 'source' ? 'program' : 'view';
  }
}

function layoutFor(width: number, height: number): 'side' | 'stacked' | 'single' {
  if (height > width && width >= STACKED.width && width < STACKED.widest && height >= STACKED.height) {
    return 'stacked';
  }
  return width >= SIDE_BY_SIDE.width && height >= SIDE_BY_SIDE.height ? 'side' : 'single';
}

function foldHeader(): void {
  const { activeElement } = document;
  // Only what was folded moves, since a box that moves loses a phone's keyboard.
  headerItems.reduceRight((next, item) =>
    item.parentElement === header ? item : header.insertBefore(item, next),
  );
  more.hidden = true;
  for (const id of body.classList.contains('presenting') ? [] : FOLDED) {
    if (header.scrollWidth > header.clientWidth) {
      menu.append(byId(id, HTMLElement));
      more.hidden = false;
    }
  }
  menu.append(...headerItems.filter((item) => item.parentElement === menu));
  if (activeElement instanceof HTMLElement && activeElement !== document.activeElement) {
    activeElement.focus();
  }
}
