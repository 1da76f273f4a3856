// wasm-server.js: the tacls command for a machine that has Node and no Python. `--stdio` means `serve`.
import { isatty } from 'node:tty';
import { isMainThread, Worker } from 'node:worker_threads';
import { endWithEditor } from './editor';
import { Frames } from './frames';
import { type FromThread, runThread } from './thread';
import { writeAll } from './streams';

/** The main thread's stack is too small for the deepest nesting that tacls allows. */
const STACK_MB = 256;

/** Python under Pyodide cannot ask the terminal itself. */
function terminalWidth(): { COLUMNS?: string } {
  return isatty(1) && process.stdout.columns ? { COLUMNS: String(process.stdout.columns) } : {};
}

function main(args: string[]): void {
  const serves =
    ['serve', '--stdio'].includes(args[0] ?? '') && !args.some((arg) => /^(-h|--help)$/.test(arg));
  const thread = new Worker(__filename, {
    workerData: serves ? undefined : args,
    env: { ...(serves ? {} : terminalWidth()), ...process.env },
    resourceLimits: { stackSizeMb: STACK_MB },
    // The thread writes to the descriptors itself. This keeps Pyodide's own remarks away from them.
    stdout: true,
    stderr: true,
  });
  thread.on('message', (message: FromThread) =>
    'editor' in message ? endWithEditor(message.editor) : process.exit(message.status),
  );
  thread.on('error', (error) => {
    writeAll(2, Buffer.from(`tacls: the built-in Python has stopped: ${error.message}\n`));
    process.exit(2);
  });
  if (serves) {
    const frames = new Frames();
    // Each gets a copy: a view would take all of its buffer along.
    const pass = (message: Buffer) => thread.postMessage(new Uint8Array(message));
    process.stdin.on('data', (chunk: Buffer) => frames.add(chunk).forEach(pass));
    process.stdin.on('end', () => pass(Buffer.of()));
  }
}

if (isMainThread) {
  main(process.argv.slice(2));
} else {
  void runThread();
}
