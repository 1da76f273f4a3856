// Bundles the extension and its webview into dist/.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { build, type BuildOptions } from 'esbuild';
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
  const extension = await build({
    ...common,
    entryPoints: ['src/extension.ts'],
    outdir: DIST,
    platform: 'node',
    target: 'node20',
    external: ['vscode'],
  });
  const browser = { ...common, target: 'chrome122' };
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
  writeNotices(DIST, Object.keys({ ...extension.metafile.inputs, ...worker.metafile.inputs }));
}
