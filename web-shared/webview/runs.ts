// Runs of text as elements, in the drawing and in the words beside it.
import { html, svg } from './dom';
import type { Run } from './text';

const MORE = 'Show all of it (W)';

export function drawnRuns(runs: Run[]): (Node | string)[] {
  return runs.map(({ text, mark }) => (mark ? svg('tspan', { class: mark }, text) : text));
}

export function writtenRuns(runs: Run[]): (Node | string)[] {
  return runs.map(({ text, mark }) => {
    if (mark === 'more') {
      return Object.assign(html('button', mark, text), { title: MORE });
    }
    return mark ? html('span', mark, text) : text;
  });
}

export function asksForMore(target: EventTarget | null): boolean {
  return target instanceof Element && target.matches('.more');
}
