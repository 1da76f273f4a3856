import * as fs from 'node:fs';
import * as path from 'node:path';

/** The first of `names` that is on PATH. The first name is also that of Debian's package. */
export function findProgram(names: [string, ...string[]]): string {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const found = names
    .flatMap((name) => folders.map((folder) => path.join(folder, name)))
    .find((file) => fs.existsSync(file));
  if (!found) {
    throw new Error(`None of ${names.join(', ')} is on PATH. On Debian: apt-get install ${names[0]}`);
  }
  return found;
}
