// Passes a command's output on in batches, so that an endless printer cannot flood the page.
import type { FromWorker } from '../messages';

type Output = Extract<FromWorker, { type: 'output' }>;

const INTERVAL_MS = 50;
const BATCH_CHARACTERS = 10_000;

export class Batches {
  private readonly decoders = { stdout: new TextDecoder(), stderr: new TextDecoder() };
  private held: Output | undefined;
  private sentAt = -Infinity;

  constructor(private readonly send: (output: Output) => void) {}

  write(stream: Output['stream'], bytes: Uint8Array): void {
    if (this.held && this.held.stream !== stream) {
      this.flush();
    }
    this.held ??= { type: 'output', stream, text: '' };
    this.held.text += this.decoders[stream].decode(bytes, { stream: true });
    // With a full batch the program waits here. A busy worker has no other way to sleep.
    do {
      this.flushIfDue();
    } while (this.isFull());
  }

  flushIfDue(): void {
    if (this.held && performance.now() - this.sentAt >= INTERVAL_MS) {
      this.flush();
    }
  }

  flush(): void {
    if (this.held?.text) {
      this.send(this.held);
      this.sentAt = performance.now();
    }
    this.held = undefined;
  }

  private isFull(): boolean {
    return this.held !== undefined && this.held.text.length >= BATCH_CHARACTERS;
  }
}
