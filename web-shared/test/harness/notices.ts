// Checks the notices of a finished build against its bytes, without the build's own list of what is inside.
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { filesUnder } from '../../scripts/cache';
import { NOTICES } from '../../scripts/notices';

/** Each with text that it leaves in a built file, and words from its notice. */
export const LIBRARIES: Record<string, [trace: string, words: string]> = {
  Graphviz: ['graphviz', 'Eclipse Public License - v 2.0'],
  Expat: ['not well-formed (invalid token)', 'Thai Open Source Software Center'],
  Emscripten: ['emscripten_', 'Emscripten authors'],
  hiwire: ['hiwire_', 'hiwire (MPL-2.0)'],
  MiniLZ4: ['compressPackage', 'Pierre Curto'],
  mimalloc: ['mimalloc: error', 'Daan Leijen'],
  libffi: ['ffi_call', 'Anthony Green'],
  Zstandard: ['ZSTD_', 'For Zstandard software'],
  bzip2: ['BZ2_', 'Julian R Seward'],
  libmpdec: ['mpd_', 'Stefan Krah'],
  lark: ['lark/lark.pyc', 'Erez Shinan'],
  DOMPurify: ['@license DOMPurify', 'dompurify 3'],
  Codicons: ['font-family:codicon', 'Attribution 4.0 International'],
  Oniguruma: ['invalid backref number/name', 'K.Kosako'],
};

/** The libraries that are in `folder`. Each must have its notice there. */
export function noticedLibraries(folder: string): string[] {
  const files = filesUnder(folder, /\.\w+$/);
  const notices = files.filter((file) => path.basename(file) === NOTICES);
  const said = notices.map((file) => fs.readFileSync(file, 'utf8')).join('');
  const built = files.filter((file) => !notices.includes(file)).map((file) => fs.readFileSync(file));
  const found = Object.entries(LIBRARIES).filter(([, [trace]]) => built.some((data) => data.includes(trace)));
  for (const [name, [, words]] of found) {
    assert.ok(said.includes(words), `${name} is bundled without its notice`);
  }
  return found.map(([name]) => name);
}
