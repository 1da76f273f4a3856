// Keeps the slow parts of a build, each under a hash of what it is made from.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { REPOSITORY_ROOT } from './exec';

const CACHE = path.join(REPOSITORY_ROOT, 'node_modules', '.cache', 'tacls');
const UNUSED_FOR_MS = 24 * 60 * 60 * 1000;

/** The folder that `make` fills from the files in `sources`. Two builds at once each fill their own, and one is kept. */
export async function cached(
  name: string,
  sources: string[],
  make: (folder: string) => Promise<void> | void,
): Promise<string> {
  const hash = createHash('sha256');
  for (const file of sources) {
    const data = fs.readFileSync(file);
    hash.update(`${path.relative(REPOSITORY_ROOT, file)}\0${data.length}\0`).update(data);
  }
  const folder = path.join(CACHE, `${name}-${hash.digest('hex').slice(0, 16)}`);
  if (!fs.existsSync(folder)) {
    fs.mkdirSync(CACHE, { recursive: true });
    const draft = fs.mkdtempSync(`${folder}-`);
    try {
      await make(draft);
      fs.renameSync(draft, folder);
    } catch (error) {
      fs.rmSync(draft, { recursive: true, force: true });
      if (!fs.existsSync(folder)) {
        throw error;
      }
    }
  }
  fs.utimesSync(folder, new Date(), new Date());
  forgetUnused();
  return folder;
}

function forgetUnused(): void {
  for (const folder of fs.readdirSync(CACHE).map((name) => path.join(CACHE, name))) {
    if (Date.now() - (fs.statSync(folder, { throwIfNoEntry: false })?.mtimeMs ?? 0) > UNUSED_FOR_MS) {
      fs.rmSync(folder, { recursive: true, force: true });
    }
  }
}

export function filesUnder(folder: string, pattern: RegExp): string[] {
  return fs
    .readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => pattern.test(name))
    .sort()
    .map((name) => path.join(folder, name));
}
