// Blocking reads and writes of the standard streams, as Python expects them.
import * as fs from 'node:fs';

const RETRY_MS = 2;

export function writeAll(descriptor: number, bytes: Uint8Array): number {
  for (let done = 0; done < bytes.length;) {
    done += patiently(() => fs.writeSync(descriptor, bytes, done));
  }
  return bytes.length;
}

export function readSome(buffer: Uint8Array): number {
  try {
    return patiently(() => fs.readSync(0, buffer));
  } catch (error) {
    // This is how Windows ends a pipe.
    if ((error as NodeJS.ErrnoException).code === 'EOF') {
      return 0;
    }
    throw error;
  }
}

/** Whoever shares the stream may have made it non-blocking. */
function patiently(attempt: () => number): number {
  for (;;) {
    try {
      return attempt();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') {
        throw error;
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}
