// Bundles the extension, its webview and the built-in Python into dist/.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { build, type BuildOptions } from 'esbuild';
import { bundleWasmServer } from '../../wasm/scripts/build';
import { REPOSITORY_ROOT, SHARED_ROOT } from '../../web-shared/scripts/exec';
import { layoutWorker } from '../../web-shared/scripts/layoutWorker';
import { npmNotices, writeNotices } from '../../web-shared/scripts/notices';
import { DIST } from './paths';

/** VS Code reads these from the installed extension, so they must be inside it. */
const COPIED = ['examples', 'languages', 'syntaxes'];

export async function bundle(): Promise<void> {
  fs.rmSync(DIST, { recursive: true, force: true });
  const common = {
    absWorkingDir: REPOSITORY_ROOT,
    bundle: true,
    minify: true,
    metafile: true,
  } satisfies BuildOptions;
  const desktop = await build({
    ...common,
    platform: 'node',
    target: 'node20',
    entryPoints: ['vscode-extension/src/desktop.ts'],
    outdir: DIST,
    external: ['vscode'],
  });
  const browser = { ...common, target: 'chrome122' };
  const web = await build({
    ...browser,
    entryPoints: ['vscode-extension/src/web.ts'],
    outdir: DIST,
    format: 'cjs',
    external: ['vscode'],
  });
  const worker = await layoutWorker(browser);
  const webview = await build({
    ...browser,
    entryPoints: ['vscode-extension/webview/main.ts', 'web-shared/webview/style.css'],
    entryNames: '[name]',
    outdir: path.join(DIST, 'webview'),
    define: worker.define,
  });
  const server = await bundleWasmServer(DIST);
  for (const folder of COPIED) {
    fs.cpSync(path.join(SHARED_ROOT, folder), path.join(DIST, folder), { recursive: true });
  }
  const inputs = [desktop, web, webview].flatMap(({ metafile }) => Object.keys(metafile.inputs));
  writeNotices(DIST, npmNotices([...inputs, ...server, ...Object.keys(worker.inputs)]));
}
