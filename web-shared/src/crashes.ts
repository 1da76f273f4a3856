const LIMIT = 5;
const WINDOW_MS = 3 * 60 * 1000;

/** Tells a server that was killed, which is restarted, from one that cannot stay up. */
export class CrashCounter {
  private times: number[] = [];

  /** Records a crash, and says whether another start is worth trying. */
  mayRestart(now: number): boolean {
    this.times = [...this.times.filter((time) => now - time < WINDOW_MS), now];
    return this.times.length < LIMIT;
  }

  reset(): void {
    this.times = [];
  }
}
