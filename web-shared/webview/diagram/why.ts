// The strip under the canvas that gives the reason for the node or edge under the pointer, or in focus.
import { byId } from '../dom';

export function explainOnHover(canvas: SVGSVGElement): void {
  const strip = byId('why', HTMLElement);
  const explain = (target: EventTarget | null) => {
    strip.textContent = reasonFor(target) ?? reasonFor(document.activeElement) ?? '';
  };
  canvas.addEventListener('pointerover', (event) => explain(event.target));
  canvas.addEventListener('pointerleave', () => explain(null));
  // Not on the canvas: in Chromium, an SVG element that listens for focus becomes a tab stop.
  document.addEventListener('focusin', () => explain(null));
  document.addEventListener('focusout', () => explain(null));
  // A reason must not outlive its drawing.
  new MutationObserver(() => explain(null)).observe(byId('viewport', SVGGElement), { childList: true });
}

function reasonFor(target: EventTarget | null): string | undefined {
  return target instanceof Element
    ? target.closest('.node, .edge')?.querySelector('desc')?.textContent
    : undefined;
}
