// Starts Python with tacls in it, in a web worker or in Node.
import { loadPyodide, type PyodideAPI } from 'pyodide';
import createPyodideModule from 'pyodide/pyodide.asm.mjs';
import { CACHE } from './files';

/** `Host` in tacls/serve/hosted/session.py says what these do. */
export interface ServerHost {
  take(): Uint8Array | undefined;
  gather?(): Promise<void>;
  send(message: string): void;
  end(status: number): void;
  endWithEditor(process: number): void;
  pathOf(uri: string): string | undefined;
}

/** Gives the seconds until the next turn is due, if one is. */
export interface Turn {
  (): number | undefined;
  callPromising(): Promise<number | undefined>;
}

/** python/glue.py. */
interface Glue {
  prepare(): void;
  serve(host: ServerHost): Turn;
  command(args: string[]): number;
}

export interface Runtime {
  pyodide: PyodideAPI;
  glue: Glue;
}

/** What the build knows of Pyodide. It lists no packages, so none can be fetched. */
declare const LOCK_FILE: string;
const ARCHIVE = '/lib/tacls.zip';

/** Pyodide reads its own files from `folder`. */
export async function startRuntime(
  folder: string,
  tacls: Uint8Array,
  env: Record<string, string> = {},
): Promise<Runtime> {
  const pyodide = await loadPyodide({
    indexURL: folder,
    packageBaseUrl: folder,
    lockFileContents: LOCK_FILE,
    createPyodideModule,
    // Python has no use for JavaScript's globals, so it gets none.
    jsglobals: {},
    env: {
      ...env,
      HOME: '/',
      PYTHONPATH: ARCHIVE,
      PYTHONUNBUFFERED: '1',
      PYTHONDONTWRITEBYTECODE: '1',
      XDG_CACHE_HOME: CACHE,
    },
    fsInit(files) {
      files.writeFile(ARCHIVE, tacls);
      return Promise.resolve();
    },
  });
  // Pyodide imports from the working folder, where a user's file could pass for a module.
  pyodide.runPython('import sys; sys.path.remove("")');
  const glue = pyodide.pyimport('glue') as Glue;
  glue.prepare();
  return { pyodide, glue };
}

/** Puts a new folder in memory, or under Node the machine's folder `root`, over whatever is at `at`. */
export function mount({ pyodide }: Runtime, kind: 'MEMFS' | 'NODEFS', at: string, root?: string): void {
  pyodide.FS.mkdirTree(at);
  const { filesystems } = pyodide.FS as unknown as {
    filesystems: Record<typeof kind, Emscripten.FileSystemType>;
  };
  pyodide.FS.mount(filesystems[kind], { root }, at);
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
