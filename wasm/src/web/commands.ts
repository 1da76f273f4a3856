// Runs one tacls command, in a folder of its own.
import type { TypedArray } from 'pyodide/ffi';
import type { Command, FromWorker } from '../messages';
import { mount, type Runtime } from '../runtime';
import { Batches } from './output';

const FOLDER = '/work';

export function runCommand(runtime: Runtime, command: Command, post: (message: FromWorker) => void): void {
  const { pyodide, glue } = runtime;
  const batches = new Batches(post);
  let input = new TextEncoder().encode(command.input);
  const run = { starved: false };

  const writer = (stream: 'stdout' | 'stderr') => ({
    write(bytes: Uint8Array) {
      if (!run.starved) {
        batches.write(stream, bytes);
      }
      return bytes.length;
    },
  });
  pyodide.setStdout(writer('stdout'));
  pyodide.setStderr(writer('stderr'));
  pyodide.setStdin({
    read(buffer) {
      if (input.length === 0 && command.moreInput) {
        run.starved = true;
        throw new pyodide.FS.ErrnoError(pyodide.ERRNO_CODES.EIO ?? 0);
      }
      const part = input.subarray(0, buffer.length);
      input = input.subarray(part.length);
      buffer.set(part);
      return part.length;
    },
  });
  // No timer fires while Python runs, but Python looks here for a signal. So a program that prints and then
  // loops in silence is still heard.
  const clock = Object.defineProperty({}, 0, { get: () => (batches.flushIfDue(), 0), set: () => undefined });
  pyodide.setInterruptBuffer(clock as TypedArray);

  let status = 2;
  const files = pyodide.FS;
  mount(runtime, 'MEMFS', FOLDER);
  files.chdir(FOLDER);
  const refused = Object.entries(command.files).find(([name, text]) => !put(runtime, name, text));
  if (refused) {
    const complaint = `tacls: ${JSON.stringify(refused[0])} cannot be the name of a file\n`;
    batches.write('stderr', new TextEncoder().encode(complaint));
  } else {
    status = glue.command(command.args);
  }
  files.chdir('/');
  files.unmount(FOLDER);
  batches.flush();
  post(run.starved ? { type: 'starved' } : { type: 'exit', status });
}

/** A name cannot lead out of the folder, where the file could replace a part of tacls. */
function put({ pyodide }: Runtime, name: string, text: string): boolean {
  if (/^\.{0,2}$|[/\0]/.test(name)) {
    return false;
  }
  pyodide.FS.writeFile(`${FOLDER}/${name}`, new TextEncoder().encode(text));
  return true;
}
