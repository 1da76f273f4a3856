// Installs the server and its dependencies into bundled/, where python/launcher.py looks for them.
import * as fs from 'node:fs';
import * as os from 'node:os';
import * as path from 'node:path';
import { installPure, pip, REPOSITORY_ROOT } from '../../web-shared/scripts/exec';
import { EXTENSION_ROOT } from './paths';
import { pythonNotices, writeNotices } from '../../web-shared/scripts/notices';

const BUNDLED = path.join(EXTENSION_ROOT, 'bundled');
/** rich needs these only to show source code and Markdown, which tacls never asks of it. */
const UNUSED = /^(pygments|markdown_it|mdurl)/i;

export function bundleServer(): void {
  fs.rmSync(BUNDLED, { recursive: true, force: true });
  const wheels = fs.mkdtempSync(path.join(os.tmpdir(), 'tacls-wheel-'));
  try {
    pip('wheel', '--no-deps', '--wheel-dir', wheels, REPOSITORY_ROOT);
    const wheel = fs.readdirSync(wheels).map((name) => path.join(wheels, name));
    installPure(BUNDLED, wheel);
  } finally {
    fs.rmSync(wheels, { recursive: true, force: true });
  }
  // These name paths on the machine that built them.
  const origins = fs.readdirSync(BUNDLED).filter((name) => name.endsWith('.dist-info'));
  const unused = fs.readdirSync(BUNDLED).filter((name) => UNUSED.test(name));
  for (const name of ['bin', ...unused, ...origins.map((folder) => path.join(folder, 'direct_url.json'))]) {
    fs.rmSync(path.join(BUNDLED, name), { recursive: true, force: true });
  }
  writeNotices(BUNDLED, pythonNotices(BUNDLED));
}
