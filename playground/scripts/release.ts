// Makes a release of the playground's built files: it names their folder, and writes the page that lists them.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { GUARD, lastWordsOf, lineNaming, PAGE } from '../src/offline/release';
import { filesUnder } from '../../web-shared/scripts/cache';
import { read } from './contents';

/** The page goes beside `draft`, which gets its lasting name. */
export function release(draft: string): void {
  const site = path.dirname(draft);
  const digests: Record<string, string> = {};
  for (const file of filesUnder(draft, /\.\w+$/)) {
    const name = path.relative(draft, file).replaceAll(path.sep, '/');
    if (name.endsWith('.html')) {
      fs.appendFileSync(file, lastWordsOf(name));
    }
    digests[name] = digestOf(fs.readFileSync(file));
  }
  const html = read('playground/src/index.html')
    .replace('<title>', `<script src="${GUARD}"></script>\n    $&`)
    .replace('</body>', (end) => read('playground/src/page/unloaded.html') + end)
    .replace('<!-- VIEWS -->', () => read('playground/src/views/views.html'));

  // The folder is named for its contents, so no cache can mix the files of two releases.
  const folder = `assets-${digestOf(html + JSON.stringify(digests)).slice(0, 12)}`;
  fs.copyFileSync(path.join(draft, GUARD), path.join(site, GUARD));
  fs.renameSync(draft, path.join(site, folder));
  fs.writeFileSync(
    path.join(site, PAGE),
    html.replaceAll('ASSETS/', `${folder}/`) + lineNaming({ folder, digests }),
  );
}

function digestOf(data: string | Buffer): string {
  return createHash('sha256').update(data).digest('hex');
}
