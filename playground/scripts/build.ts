// Builds the playground as a folder of static files.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { build, type BuildOptions } from 'esbuild';
import { page } from '../../web-shared/src/panel/page';
import { bundleWasm } from '../../wasm/scripts/build';
import { REPOSITORY_ROOT } from '../../web-shared/scripts/exec';
import { layoutWorker } from '../../web-shared/scripts/layoutWorker';
import { npmNotices, writeNotices } from '../../web-shared/scripts/notices';
import { contents, read } from './contents';
import { release } from './release';

export const PLAYGROUND = path.join(REPOSITORY_ROOT, 'build', 'playground');

const COMMON = {
  absWorkingDir: REPOSITORY_ROOT,
  bundle: true,
  minify: true,
  metafile: true,
  target: ['chrome123', 'firefox128', 'safari18'],
  logLevel: 'error',
} satisfies BuildOptions;

export async function buildPlayground(folder = PLAYGROUND): Promise<void> {
  fs.rmSync(folder, { recursive: true, force: true });
  const draft = path.join(folder, 'draft');
  await buildAssets(draft);
  release(draft);
  await build({
    ...COMMON,
    entryPoints: ['playground/src/offline/serviceWorker.ts'],
    outfile: path.join(folder, 'service-worker.js'),
  });
}

async function buildAssets(outdir: string): Promise<void> {
  const layout = await layoutWorker(COMMON);
  const main = await build({
    ...COMMON,
    entryPoints: ['playground/src/main.ts', 'playground/src/styles/style.css'],
    entryNames: '[name]',
    outdir,
    format: 'esm',
    loader: { '.ttf': 'file' },
    // The guard looks for this.
    banner: { js: 'document.documentElement.dataset.script = "read";' },
    define: { CONTENTS: JSON.stringify(contents()) },
  });
  const others = await build({
    ...COMMON,
    entryPoints: [
      { in: 'playground/src/editor/worker.ts', out: 'editor-worker' },
      { in: 'playground/src/page/guard.ts', out: 'guard' },
      { in: 'playground/src/server/watched.ts', out: 'watched' },
      { in: 'playground/src/views/graphFrame.ts', out: 'panel' },
      { in: 'playground/src/styles/panel.css', out: 'panel' },
    ],
    outdir,
    define: layout.define,
  });
  fs.writeFileSync(path.join(outdir, 'panel.html'), page("'self'", 'panel.js', 'panel.css', null));
  const copied = ['web-shared/icon.svg', 'node_modules/vscode-oniguruma/release/onig.wasm'];
  for (const file of copied) {
    fs.writeFileSync(
      path.join(outdir, path.basename(file)),
      fs.readFileSync(path.join(REPOSITORY_ROOT, file)),
    );
  }
  const inputs = Object.keys({ ...layout.inputs, ...main.metafile.inputs, ...others.metafile.inputs });
  writeNotices(outdir, [...npmNotices([...inputs, ...copied]), `tacls\n\n${read('LICENSE')}`]);
  await bundleWasm(path.join(outdir, 'runtime'));
}
