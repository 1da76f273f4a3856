// Bundling leaves the licence files of the libraries behind, so they are gathered in one.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { EXTENSION_ROOT } from './exec';

/** `inputs` are the keys of esbuild's `metafile.inputs`, from a build in EXTENSION_ROOT. `more` are whole notices. */
export function writeNotices(folder: string, inputs: string[], more: string[] = []): void {
  const packages = new Set(
    inputs.flatMap((input) => /^(?!\(disabled\)).*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []),
  );
  const notices = [...packages].sort().map((name) => {
    const root = path.resolve(EXTENSION_ROOT, name);
    const read = (file: string) => fs.readFileSync(path.join(root, file), 'utf8');
    const manifest = JSON.parse(read('package.json')) as { name: string; version: string; license: string };
    const texts = fs
      .readdirSync(root)
      .filter((file) => /^(licen[cs]e|third.?party.?notices)/i.test(file))
      .map(read);
    return [`${manifest.name} ${manifest.version} (${manifest.license})`, ...texts].join('\n\n');
  });
  const text = [...notices, ...more].join(`\n\n${'-'.repeat(80)}\n\n`);
  fs.writeFileSync(path.join(folder, 'THIRD-PARTY-NOTICES.txt'), text);
}
