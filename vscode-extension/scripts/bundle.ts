// Bundles the extension and its webview into dist/.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { build, type BuildOptions } from 'esbuild';
import { EXTENSION_ROOT } from './exec';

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
  writeNotices(Object.keys({ ...extension.metafile.inputs, ...worker.metafile.inputs }));
}

/** Bundling leaves the licence files of the libraries behind, so they are gathered in one. */
function writeNotices(inputs: string[]): void {
  const packages = new Set(
    inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []),
  );
  const notices = [...packages].sort().map((name) => {
    const folder = path.join(EXTENSION_ROOT, name);
    const read = (file: string) => fs.readFileSync(path.join(folder, file), 'utf8');
    const manifest = JSON.parse(read('package.json')) as { name: string; version: string; license: string };
    const texts = fs
      .readdirSync(folder)
      .filter((file) => /^licen[cs]e/i.test(file))
      .map(read);
    return [`${manifest.name} ${manifest.version} (${manifest.license})`, ...texts].join('\n\n');
  });
  fs.writeFileSync(path.join(DIST, 'THIRD-PARTY-NOTICES.txt'), notices.join(`\n\n${'-'.repeat(80)}\n\n`));
}
