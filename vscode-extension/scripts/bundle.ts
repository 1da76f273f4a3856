// Bundles the extension and its webview into dist/.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { build, type BuildOptions } from 'esbuild';
import { bundleWasm, withPyodide } from './bundleWasm';
import { EXTENSION_ROOT } from './exec';
import { npmNotices, writeNotices } from './notices';

export const DIST = path.join(EXTENSION_ROOT, 'dist');

/** The panel holds its worker's script as text, under the name in `define`. */
export async function layoutWorker(
  options: BuildOptions,
): Promise<{ define: Record<string, string>; inputs: object }> {
  const { outputFiles, metafile } = await build({
    ...options,
    entryPoints: ['webview/worker.ts'],
    write: false,
    metafile: true,
    logLevel: 'error',
  });
  return { define: { WORKER_SOURCE: JSON.stringify(outputFiles[0]?.text) }, inputs: metafile.inputs };
}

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
  const worker = await layoutWorker(browser);
  const webview = await build({
    ...browser,
    entryPoints: ['webview/main.ts', 'webview/style.css'],
    outdir: path.join(DIST, 'webview'),
    define: worker.define,
  });
  const server = await build({
    ...withPyodide("require('node:url').pathToFileURL(__filename).href"),
    ...node,
    entryPoints: ['wasm/node/main.ts'],
    outfile: path.join(DIST, 'wasm-server.js'),
    metafile: true,
  });
  await bundleWasm(path.join(DIST, 'wasm'));
  const inputs = [desktop, web, webview, server].flatMap(({ metafile }) => Object.keys(metafile.inputs));
  writeNotices(DIST, npmNotices([...inputs, ...Object.keys(worker.inputs)]));
}
