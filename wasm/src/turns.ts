// Gives the server its turns: when a message has arrived, and when it has asked for one.

/** Resolves once the messages that are waiting have been delivered. A timer would add milliseconds. */
export function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

export class Turns {
  private wanted = false;
  private resume: (() => void) | undefined;

  wake(): void {
    this.wanted = true;
    this.resume?.();
  }

  /** Ends only if a turn fails. */
  async run(turn: () => Promise<number | undefined> | number | undefined): Promise<never> {
    for (;;) {
      this.wanted = false;
      const seconds = await turn();
      await (seconds === 0 ? nextTask() : this.sleep(seconds));
    }
  }

  private async sleep(seconds: number | undefined): Promise<void> {
    if (!this.wanted) {
      const timer = seconds === undefined ? undefined : setTimeout(() => this.wake(), seconds * 1000);
      await new Promise<void>((resolve) => (this.resume = resolve));
      clearTimeout(timer);
    }
  }
}
