// The thread that runs Python: the server, or one command.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { isatty } from 'node:tty';
import { fileURLToPath } from 'node:url';
import { type MessagePort, parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { TACLS } from '../files';
import { mount, type Runtime, startRuntime } from '../runtime';
import { Turns } from '../turns';
import { type Disks, posixDisks, windowsDisks } from './disks';
import { framed } from './frames';
import { readSome, writeAll } from './streams';

export type FromThread = { status: number } | { editor: number };

const RUNTIME = path.join(__dirname, 'wasm');
/** The extension's packages for a real Python. Those that the runtime leaves out are taken from here. */
const BUNDLED = path.join(__dirname, '..', 'bundled');

export async function runThread(): Promise<void> {
  // Each folder without a tacls.toml costs an error at every keystroke, and nobody reads its stack.
  Error.stackTraceLimit = 0;
  const port = parentPort as MessagePort;
  const args = workerData as string[] | undefined;
  const env = Object.entries(process.env).filter(([name]) =>
    /^(TACLS_.*|(COLOR)?TERM|NO_COLOR|COLUMNS)$/.test(name),
  );
  const tacls = fs.readFileSync(path.join(RUNTIME, TACLS));
  const runtime = await startRuntime(RUNTIME, tacls, Object.fromEntries(env) as Record<string, string>);
  const { pyodide, glue } = runtime;

  const mountFolder = (root: string, at: string) => mount(runtime, 'NODEFS', at, root);
  const disks = process.platform === 'win32' ? windowsDisks(mountFolder) : posixDisks(mountFolder);
  if (fs.existsSync(BUNDLED)) {
    mountFolder(BUNDLED, '/lib/bundled');
    pyodide.runPython('import sys; sys.path.append("/lib/bundled")');
  }
  const writer = (fd: number) => ({ write: (bytes: Uint8Array) => writeAll(fd, bytes), isatty: isatty(fd) });
  pyodide.setStderr(writer(2));
  // A stray print must not get among the server's messages.
  pyodide.setStdout(writer(args ? 1 : 2));

  if (args) {
    pyodide.setStdin({ read: readSome, isatty: isatty(0) });
    pyodide.FS.chdir(disks.reveal(process.cwd()));
    const status = glue.command(args.map((word) => disks.argument(word)));
    port.postMessage({ status } satisfies FromThread);
  } else {
    await serve(runtime, disks, port);
  }
}

function serve({ glue }: Runtime, disks: Disks, port: MessagePort): Promise<never> {
  const tell = (message: FromThread) => port.postMessage(message);
  const [turns, inbox] = [new Turns(), [] as Uint8Array[]];
  port.on('message', (message: Uint8Array) => {
    inbox.push(message);
    turns.wake();
  });
  const turn = glue.serve({
    take: () => inbox.shift() ?? (receiveMessageOnPort(port)?.message as Uint8Array | undefined),
    send(message) {
      try {
        writeAll(1, framed(message));
      } catch {
        // The editor has gone.
        tell({ status: 1 });
      }
    },
    end: (status) => tell({ status }),
    endWithEditor: (editor) => tell({ editor }),
    pathOf(uri) {
      try {
        return disks.reveal(fileURLToPath(uri));
      } catch {
        // It names no file that this system could have.
        return undefined;
      }
    },
  });
  return turns.run(turn);
}
