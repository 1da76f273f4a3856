// Bundles the extension and its webview into dist/.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { build, type BuildOptions } from 'esbuild';
import { bundleWasmServer } from '../../wasm/scripts/build';
import { EXTENSION_ROOT } from '../../web-shared/scripts/exec';
import { layoutWorker } from '../../web-shared/scripts/layoutWorker';
import { npmNotices, writeNotices } from '../../web-shared/scripts/notices';

export const DIST = path.join(EXTENSION_ROOT, 'dist');

export async function bundle(): Promise<void> {
  fs.rmSync(DIST, { recursive: true, force: true });
  const common = {
    absWorkingDir: EXTENSION_ROOT,
    bundle: true,
    minify: true,
    metafile: true,
  } satisfies BuildOptions;
  const desktop = await build({
    ...common,
    platform: 'node',
    target: 'node20',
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
  const server = await bundleWasmServer(DIST);
  const inputs = [desktop, web, webview].flatMap(({ metafile }) => Object.keys(metafile.inputs));
  writeNotices(DIST, npmNotices([...inputs, ...server, ...Object.keys(worker.inputs)]));
}
