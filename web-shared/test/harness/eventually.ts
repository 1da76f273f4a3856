import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';

/** Long enough for the built-in Python to start on a busy machine. Only a failing test waits so long. */
export const PATIENCE_MS = 60_000;

/** Repeats `attempt`, which must only look, until it stops throwing. Tests never wait for a length of time. */
export async function eventually<T>(attempt: () => T | Promise<T>, timeoutMs = PATIENCE_MS): Promise<T> {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
      await sleep(100);
    }
  }
}

/** What elements say, one a line. Monaco writes spaces as no-break spaces. */
export async function textOf(elements: { allTextContents(): Promise<string[]> }): Promise<string> {
  return (await elements.allTextContents()).join('\n').replaceAll('\u00a0', ' ');
}

export function expectText(
  elements: Parameters<typeof textOf>[0],
  pattern: RegExp,
  timeoutMs?: number,
): Promise<void> {
  return eventually(async () => assert.match(await textOf(elements), pattern), timeoutMs);
}

export function expectCount(elements: { count(): Promise<number> }, count: number): Promise<void> {
  return eventually(async () => assert.equal(await elements.count(), count));
}
