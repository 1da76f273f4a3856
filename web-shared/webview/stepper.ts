// The controls that walk through an algorithm's steps.
import { button, byId } from './dom';
import { Explanation } from './explanation';
import type { Script } from './picture';

const PLAY_INTERVAL_MS = 1200;

export class Stepper {
  private readonly footer = byId('stepper', HTMLElement);
  private readonly transport = byId('transport', HTMLElement);
  private readonly slider = byId('position', HTMLInputElement);
  private readonly progress = byId('progress', HTMLElement);
  private readonly explanation = new Explanation();
  private readonly playButton = button('play', () => this.togglePlay());
  private loaded: Script | undefined;
  private taken = 0;
  private resumed: number | undefined;
  private timer: number | undefined;

  constructor(private readonly onMove: () => void) {
    button('first', () => this.move(-Infinity));
    button('back', () => this.move(-1));
    button('forward', () => this.move(1));
    button('last', () => this.move(Infinity));
    this.slider.addEventListener('input', () => this.move(this.slider.valueAsNumber - this.taken));
  }

  /** How many steps have been taken, if there are steps to take. */
  get position(): number | undefined {
    return this.loaded && this.taken;
  }

  /** Keeps the place unless told to `rewind`, so that an edit shows how the same step now goes. */
  load(script: Script | null, rewind: boolean): void {
    this.loaded = script && !script.unavailable ? script : undefined;
    this.footer.hidden = !script;
    this.transport.hidden = !this.loaded;
    if (rewind || !this.loaded) {
      this.pause();
      this.taken = 0;
    }
    if (script?.unavailable) {
      const refusal = { progress: '', outcome: [{ text: script.unavailable }], equations: [] };
      this.explanation.makeRoomFor([refusal]);
      this.explanation.tell(refusal);
    } else if (script) {
      this.explanation.makeRoomFor(
        Array.from({ length: script.length + 1 }, (_, taken) => script.describe(taken)),
      );
    }
    this.goTo(this.resumed ?? this.taken);
    // A late picture of the last program may come first, and has no steps to resume.
    if (this.loaded) {
      this.resumed = undefined;
    }
  }

  /** The next script starts after this many steps. */
  resumeAt(taken: number): void {
    this.resumed = taken;
  }

  /** Hides the controls while there is no graph, keeping the place for the next one. */
  suspend(): void {
    this.pause();
    this.loaded = undefined;
    this.footer.hidden = true;
  }

  move(steps: number): void {
    this.pause();
    // A step that the user takes stands, though a script to resume is on its way.
    if (this.loaded) {
      this.resumed = undefined;
    }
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
    return this.taken === this.loaded?.length;
  }

  private goTo(taken: number): void {
    if (!this.loaded) {
      return;
    }
    this.taken = Math.max(0, Math.min(taken, this.loaded.length));
    const step = this.loaded.describe(this.taken);
    this.slider.max = String(this.loaded.length);
    this.slider.valueAsNumber = this.taken;
    this.progress.textContent = step.progress;
    this.slider.setAttribute('aria-valuetext', step.progress);
    this.explanation.tell(step);
  }
}
