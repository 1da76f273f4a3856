// Builds the runtime that needs no Python: Pyodide, tacls in bytecode, and the web worker that runs them.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { build, type BuildOptions } from 'esbuild';
import { loadPyodide } from 'pyodide';
import { CACHE, PYTHON, STANDARD_LIBRARY, TACLS } from '../src/files';
import { cached, filesUnder } from '../../web-shared/scripts/cache';
import { installPure, REPOSITORY_ROOT, SHARED_ROOT } from '../../web-shared/scripts/exec';
import { npmNotices, pythonNotices, writeNotices } from '../../web-shared/scripts/notices';

const PYODIDE = path.join(REPOSITORY_ROOT, 'node_modules', 'pyodide');
const SOURCES = path.join(REPOSITORY_ROOT, 'wasm');
const PRECOMPILE = path.join(__dirname, 'precompile.py');
const INSTALLER = path.join(SHARED_ROOT, 'scripts', 'exec.ts');
const PROJECT = path.join(REPOSITORY_ROOT, 'pyproject.toml');
/** It is large, and serves only terminals. Under Node it is taken from bundled/. */
const LEFT_OUT = /^rich\b/;

/** Writes wasm-server.js, and beside it the runtime that it loads. Returns the files that went into the script. */
export async function bundleWasmServer(folder: string): Promise<string[]> {
  const { metafile } = await build({
    ...withPyodide("require('node:url').pathToFileURL(__filename).href"),
    platform: 'node',
    target: 'node20',
    entryPoints: ['wasm/src/node/main.ts'],
    outfile: path.join(folder, 'wasm-server.js'),
    metafile: true,
  });
  await bundleWasm(path.join(folder, 'wasm'));
  return Object.keys(metafile.inputs);
}

/** Writes the runtime, which is all that a browser needs. */
export async function bundleWasm(folder: string): Promise<void> {
  const dependencies = await cached('dependencies', [PROJECT, __filename, INSTALLER], (target) =>
    installPure(target, requirements()),
  );
  const tools = [
    PRECOMPILE,
    __filename,
    path.join(SOURCES, 'src', 'files.ts'),
    path.join(PYODIDE, 'package.json'),
  ];
  const library = await cached('library', tools, (target) =>
    precompile(`standard_library("/target/${STANDARD_LIBRARY}")`, { target }),
  );
  const sources = [
    ...filesUnder(path.join(REPOSITORY_ROOT, 'tacls'), /\.py$/),
    ...filesUnder(path.join(REPOSITORY_ROOT, 'grammars'), /\.lark$/),
    ...filesUnder(dependencies, /METADATA$/),
    INSTALLER,
    ...filesUnder(path.join(SOURCES, 'python'), /\.py$/),
  ];
  const tacls = await cached('tacls', [...tools, ...sources], (target) =>
    precompile(`tacls("/target/${TACLS}", "/repository", "/dependencies")`, {
      target,
      repository: REPOSITORY_ROOT,
      dependencies,
    }),
  );

  fs.mkdirSync(folder, { recursive: true });
  const sizes: Record<string, number> = {};
  for (const [name, from] of Object.entries({
    [PYTHON]: PYODIDE,
    [STANDARD_LIBRARY]: library,
    [TACLS]: tacls,
  })) {
    const data = fs.readFileSync(path.join(from, name));
    fs.writeFileSync(path.join(folder, name), data);
    sizes[name] = data.length;
  }
  const options = withPyodide('location.href', { FILE_SIZES: JSON.stringify(sizes) });
  const { metafile } = await build({
    ...options,
    entryPoints: ['wasm/src/web/worker.ts'],
    outfile: path.resolve(folder, 'worker.js'),
    target: 'es2022',
    metafile: true,
  });
  writeNotices(folder, [...npmNotices(Object.keys(metafile.inputs)), ...pythonNotices(dependencies)]);
}

/** What esbuild needs to put Pyodide's JavaScript into one plain script, which finds its own URL by `ownUrl`. */
function withPyodide(ownUrl: string, define: Record<string, string> = {}): BuildOptions {
  const { info } = JSON.parse(fs.readFileSync(path.join(PYODIDE, 'pyodide-lock.json'), 'utf8')) as {
    info: object;
  };
  return {
    absWorkingDir: REPOSITORY_ROOT,
    bundle: true,
    minify: true,
    // Pyodide tells its classes apart by name.
    keepNames: true,
    external: ['node:*', 'ws'],
    logOverride: { 'direct-eval': 'silent' },
    banner: { js: `const OWN_URL = ${ownUrl};` },
    define: {
      'import.meta.url': 'OWN_URL',
      LOCK_FILE: JSON.stringify(JSON.stringify({ info, packages: {} })),
      ...define,
    },
  };
}

function requirements(): string[] {
  const list = /^dependencies = \[$(.*?)^\]/ms.exec(fs.readFileSync(PROJECT, 'utf8'))?.[1] ?? '';
  return [...list.matchAll(/"(.+)"/g)].map(([, each = '']) => each).filter((each) => !LEFT_OUT.test(each));
}

/** Makes a call in precompile.py, which sees each of `folders` under its key. */
async function precompile(call: string, folders: Record<string, string>): Promise<void> {
  // Without the columns for tracebacks, the bytecode is much smaller.
  const env = { XDG_CACHE_HOME: CACHE, PYTHONDONTWRITEBYTECODE: '1', PYTHONNODEBUGRANGES: '1' };
  const pyodide = await loadPyodide({ env });
  for (const [name, folder] of Object.entries(folders)) {
    pyodide.mountNodeFS(`/${name}`, folder);
  }
  pyodide.runPython(`${fs.readFileSync(PRECOMPILE, 'utf8')}\n${call}`);
}
