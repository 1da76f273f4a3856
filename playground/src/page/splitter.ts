// The bar between the editor and the views, which the pointer or the arrow keys move.
import { byId } from '../../../web-shared/webview/dom';

const [LEAST, MOST, KEY_STEP] = [20, 80, 4];
const DIRECTIONS: Record<string, number> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

export function setUpSplitter(): void {
  const [bar, panes] = [byId('splitter', HTMLElement), byId('panes', HTMLElement)];

  function moveTo(percent: number): void {
    bar.ariaValueNow = String(Math.round(Math.max(LEAST, Math.min(percent, MOST))));
    panes.style.setProperty('--split', `${bar.ariaValueNow}%`);
  }

  bar.addEventListener('pointerdown', (event) => bar.setPointerCapture(event.pointerId));
  bar.addEventListener('pointermove', ({ pointerId, clientX, clientY }) => {
    if (bar.hasPointerCapture(pointerId)) {
      const { left, top, width, height } = panes.getBoundingClientRect();
      const isStacked = bar.offsetWidth > bar.offsetHeight;
      moveTo(100 * (isStacked ? (clientY - top) / height : (clientX - left) / width));
    }
  });
  bar.addEventListener('keydown', ({ key }) =>
    moveTo(Number(bar.ariaValueNow) + KEY_STEP * (DIRECTIONS[key] ?? 0)),
  );
}
