// Builds tacls.vsix.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { bundle } from './bundle';
import { bundleServer } from './bundleServer';
import { REPOSITORY_ROOT, runScript } from '../../web-shared/scripts/exec';
import { DIST, EXTENSION_ROOT, VSIX } from './paths';

const MOST_BYTES = 16_000_000;

/**
 * VS Code shows a picture on an extension's page only from the web: neither packaged files nor data
 * URLs get through. So the page has pictures if TACLS_IMAGES_URL says where docs/images is published.
 * The walkthrough always has them.
 */
function writePage(): void {
  const base = process.env.TACLS_IMAGES_URL?.replace(/\/$/, '');
  const page = fs
    .readFileSync(path.join(EXTENSION_ROOT, 'README.md'), 'utf8')
    .replace(/^(!\[.*\])\(\.\.\/docs\/images\/(.+)\)\n\n/gm, base ? `$1(${base}/$2)\n\n` : '');
  fs.writeFileSync(path.join(DIST, 'README.md'), page);
}

function copyWalkthroughPictures(): void {
  const manifest = fs.readFileSync(path.join(EXTENSION_ROOT, 'package.json'), 'utf8');
  for (const [picture] of manifest.matchAll(/(?<=dist\/)images\/[\w-]+\.png/g)) {
    fs.cpSync(path.join(REPOSITORY_ROOT, 'docs', picture), path.join(DIST, picture));
  }
}

runScript(async () => {
  await bundle();
  bundleServer();
  copyWalkthroughPictures();
  writePage();
  await createVSIX({
    cwd: EXTENSION_ROOT,
    packagePath: VSIX,
    dependencies: false,
    allowMissingRepository: true,
    readmePath: 'dist/README.md',
  });
  const { size } = fs.statSync(VSIX);
  if (size >= MOST_BYTES) {
    fs.rmSync(VSIX);
    throw new Error(`tacls.vsix would have ${size} bytes, and must stay under ${MOST_BYTES}.`);
  }
});
