// A step in words. Its result comes first, so that it is the equations that scroll if there is too little room.
import { byId, html } from './dom';
import type { Telling } from './picture';
import { writtenRuns } from './runs';
import { rowText } from './text';

/** The step with the most characters need not wrap into the most lines, but one of this many will. */
const LONGEST = 12;

export class Explanation {
  private readonly longest = byId('longest', HTMLElement);
  private readonly told = byId('told', HTMLElement);
  private readonly outcome = byId('outcome', HTMLElement);
  private readonly equations = byId('equations', HTMLElement);

  /** Takes the height that any of these steps needs. */
  makeRoomFor(steps: Telling[]): void {
    const longest = steps
      .map((step) => ({ step, length: rowText([...step.outcome, ...step.equations.flat()]).length }))
      .sort((a, b) => b.length - a.length)
      .slice(0, LONGEST);
    this.longest.replaceChildren(
      ...longest.map(({ step }) => html('div', '', ...writtenRuns(step.outcome), ...equationsOf(step))),
    );
  }

  tell(step: Telling): void {
    this.outcome.replaceChildren(...writtenRuns(step.outcome));
    this.equations.replaceChildren(...equationsOf(step));
    this.told.scrollTo(0, 0);
  }
}

function equationsOf({ equations }: Telling): HTMLElement[] {
  return equations.map((line) => html('div', 'equation', ...writtenRuns(line)));
}
