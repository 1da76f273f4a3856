// Bundles the extension and its webview into dist/.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { build, type BuildOptions } from 'esbuild';
import { bundleWasm, withPyodide } from './bundleWasm';
import { EXTENSION_ROOT } from './exec';
import { writeNotices } from './notices';

export const DIST = path.join(EXTENSION_ROOT, 'dist');

export async function bundle(): Promise<void> {
  fs.rmSync(DIST, { recursive: true, force: true });
  const common = {
    absWorkingDir: EXTENSION_ROOT,
    bundle: true,
    minify: true,
    metafile: true,
  } satisfies BuildOptions;
  const node = { platform: 'node', target: 'node20' } satisfies BuildOptions;
  const desktop = await build({
    ...common,
    ...node,
    entryPoints: ['src/desktop.ts'],
    outdir: DIST,
    external: ['vscode'],
  });
  const browser = { ...common, target: 'chrome122' };
  const web = await build({
    ...browser,
    entryPoints: ['src/web.ts'],
    outdir: DIST,
    format: 'cjs',
    external: ['vscode'],
  });
  const worker = await build({
    ...browser,
    entryPoints: ['webview/worker.ts'],
    write: false,
    logLevel: 'error',
  });
  await build({
    ...browser,
    entryPoints: ['webview/main.ts', 'webview/style.css'],
    outdir: path.join(DIST, 'webview'),
    define: { WORKER_SOURCE: JSON.stringify(worker.outputFiles[0]?.text) },
  });
  await build({
    ...withPyodide("require('node:url').pathToFileURL(__filename).href"),
    ...node,
    entryPoints: ['wasm/node/main.ts'],
    outfile: path.join(DIST, 'wasm-server.js'),
  });
  await bundleWasm(path.join(DIST, 'wasm'));
  writeNotices(
    DIST,
    Object.keys({ ...desktop.metafile.inputs, ...web.metafile.inputs, ...worker.metafile.inputs }),
  );
}
