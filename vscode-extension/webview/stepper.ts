// The controls under the graph that walk through the solver's steps.
import type { DrawnGraph } from '../src/panel/messages';
import type { SolverStep, SolverSteps } from '../src/protocol';
import { button, byId, html } from './dom';
import { closingText, type Moment, momentAt, progressText } from './replay';

const PLAY_INTERVAL_MS = 1200;

export class Stepper {
  private readonly footer = byId('stepper', HTMLElement);
  private readonly transport = byId('transport', HTMLElement);
  private readonly slider = byId('position', HTMLInputElement);
  private readonly progress = byId('progress', HTMLElement);
  private readonly equations = byId('equations', HTMLElement);
  private readonly outcome = byId('outcome', HTMLElement);
  private readonly playButton = button('play', () => this.togglePlay());
  private loaded: { run: SolverSteps; graph: DrawnGraph } | undefined;
  private taken = 0;
  private timer: number | undefined;

  constructor(private readonly onMove: () => void) {
    button('first', () => this.move(-Infinity));
    button('back', () => this.move(-1));
    button('forward', () => this.move(1));
    button('last', () => this.move(Infinity));
    this.slider.addEventListener('input', () => this.move(this.slider.valueAsNumber - this.taken));
  }

  get moment(): Moment | undefined {
    return this.loaded && momentAt(this.loaded.run, this.taken);
  }

  /** Keeps the place unless told to `rewind`, so that an edit shows how the same step now goes. */
  load(run: SolverSteps | null, graph: DrawnGraph, rewind: boolean): void {
    this.loaded = run && !run.unavailable ? { run, graph } : undefined;
    this.footer.hidden = !run;
    this.transport.hidden = !this.loaded;
    if (rewind || !this.loaded) {
      this.pause();
      this.taken = 0;
    }
    this.equations.replaceChildren();
    this.outcome.textContent = run?.unavailable ?? '';
    this.goTo(this.taken);
  }

  /** Hides the controls while there is no graph, keeping the place for the next one. */
  suspend(): void {
    this.pause();
    this.loaded = undefined;
    this.footer.hidden = true;
  }

  move(steps: number): void {
    this.pause();
    this.goTo(this.taken + steps);
    this.onMove();
  }

  togglePlay(): void {
    if (this.timer !== undefined || !this.loaded) {
      this.pause();
      return;
    }
    this.move(this.atEnd() ? -Infinity : 1);
    this.playButton.classList.add('playing');
    this.timer = setInterval(() => {
      this.goTo(this.taken + 1);
      this.onMove();
      if (this.atEnd()) {
        this.pause();
      }
    }, PLAY_INTERVAL_MS);
  }

  private pause(): void {
    clearInterval(this.timer);
    this.timer = undefined;
    this.playButton.classList.remove('playing');
  }

  private atEnd(): boolean {
    return this.taken === this.loaded?.run.steps.length;
  }

  private goTo(taken: number): void {
    if (!this.loaded) {
      return;
    }
    const { run, graph } = this.loaded;
    this.taken = Math.max(0, Math.min(taken, run.steps.length));
    this.slider.max = String(run.steps.length);
    this.slider.valueAsNumber = this.taken;
    this.progress.textContent = progressText(run, this.taken);
    this.slider.setAttribute('aria-valuetext', this.progress.textContent);
    const step = run.steps[this.taken - 1];
    this.equations.replaceChildren(...(step?.equations ?? []).map((line) => html('div', 'equation', line)));
    this.outcome.replaceChildren(
      ...(step
        ? change(step, graph)
        : [`Facts flow ${graph.forward ? 'forward' : 'backward'}. Step to visit the first block.`]),
      this.atEnd() ? html('span', 'closing', ` ${closingText(run)}`) : '',
    );
  }
}

function change(step: SolverStep, graph: DrawnGraph): (Node | string)[] {
  const name = graph.blocks.find((block) => block.id === step.block)?.name ?? '';
  const gains = step.added.length > 0 ? [' gains ', html('span', 'added', step.added.join(', '))] : [];
  const loses = step.removed.length > 0 ? [' loses ', html('span', 'removed', step.removed.join(', '))] : [];
  const words = [...gains, ...(gains.length > 0 && loses.length > 0 ? [' and'] : []), ...loses];
  const otherwise = step.changed ? ' has changed' : ' is unchanged';
  return [`${graph.forward ? 'OUT' : 'IN'}[${name}]`, ...(words.length > 0 ? words : [otherwise]), '.'];
}
