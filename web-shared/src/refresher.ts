/** Runs a job soon after it is asked for, never twice at once, and once for a burst of requests. */
export class Refresher {
  private timer: ReturnType<typeof setTimeout> | undefined;
  private running = false;
  private wanted = false;

  /** `job` reports its own failures. */
  constructor(
    private readonly job: () => Promise<void>,
    private readonly delayMs: number,
  ) {}

  request(): void {
    this.wanted = true;
    if (!this.running) {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => {
        this.run();
      }, this.delayMs);
    }
  }

  dispose(): void {
    this.wanted = false;
    clearTimeout(this.timer);
  }

  private run(): void {
    this.wanted = false;
    this.running = true;
    void this.job().finally(() => {
      this.running = false;
      if (this.wanted) {
        this.request();
      }
    });
  }
}
