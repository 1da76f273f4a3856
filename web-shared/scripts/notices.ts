// Bundling leaves the licence files of the libraries behind, so they are gathered in one.
// The build fails if a library that it bundles would have no notice.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { filesUnder } from './cache';
import { REPOSITORY_ROOT, SHARED_ROOT } from './exec';

export const NOTICES = 'THIRD-PARTY-NOTICES.txt';

const LICENCE_FILE = /^(licen[cs]e|copying|notices?|third.?party.?notices)\b/i;
const PACKAGE_OF_INPUT = /^(?!\(disabled\)).*node_modules\/(?:@[^/]+\/)?[^/]+/;
const SOURCE_FILE = /\.([cm]?js|json|css)$/;
/** Compiled code, and the banner of a library that was pasted in. */
const SIGN_OF_OTHER_WORK = /\bWebAssembly\.|@license|\/\*!/;

interface Contents {
  /** The release that was looked into. */
  version: string;
  /** Files in web-shared/licences. */
  kept: string[];
  /** Installed packages, of which it has its own copies. */
  copies?: string[];
}

const EMSCRIPTEN = ['Emscripten', 'musl', 'LLVM'];

/** What a package holds, but has no licence file for. esbuild cannot see these parts. */
const INSIDE: Record<string, Contents> = {
  '@viz-js/viz': { version: '3.31.0', kept: ['Viz.js', 'Graphviz', 'Expat', ...EMSCRIPTEN] },
  'monaco-editor': {
    version: '0.58.0',
    kept: ['Codicons', 'regenerator-runtime', 'json-rpc'],
    copies: ['dompurify', 'marked', '@vscode/diff'],
  },
  pyodide: {
    version: '314.0.8',
    kept: [
      ...['Pyodide', 'hiwire', 'StackFrame', 'MiniLZ4', ...EMSCRIPTEN],
      ...['CPython', 'CPython-parts', 'HACL', 'Expat', 'libffi', 'Zstandard', 'bzip2', 'public-domain'],
    ],
  },
  'vscode-oniguruma': { version: '2.0.1', kept: EMSCRIPTEN },
};

export function writeNotices(folder: string, notices: string[]): void {
  fs.writeFileSync(path.join(folder, NOTICES), [...new Set(notices)].join(`\n\n${'-'.repeat(80)}\n\n`));
}

/** `inputs` are the files that a build in the project's root read, such as the keys of esbuild's `metafile.inputs`. */
export function npmNotices(inputs: string[]): string[] {
  const roots = new Set(inputs.flatMap((input) => PACKAGE_OF_INPUT.exec(input) ?? []));
  return [...roots].sort().flatMap((root) =>
    packageNotices(
      root,
      inputs.filter((input) => input.startsWith(`${root}/`)),
    ),
  );
}

/** Of the wheels that pip has installed in `folder`. */
export function pythonNotices(folder: string): string[] {
  const records = fs.readdirSync(folder).filter((name) => name.endsWith('.dist-info'));
  return records.sort().map((record) => {
    const files = filesUnder(path.join(folder, record), /(LICEN[CS]E|COPYING|NOTICE)[^/\\]*$/);
    if (files.length === 0) {
      throw new Error(`${record} has no licence file.`);
    }
    return [path.parse(record).name.replace('-', ' '), ...files.map((file) => read(file))].join('\n\n');
  });
}

function packageNotices(root: string, bundled: string[]): string[] {
  const { name, version, license } = JSON.parse(read(root, 'package.json')) as {
    name: string;
    version: string;
    license: string;
  };
  const files = fs.readdirSync(path.resolve(REPOSITORY_ROOT, root)).filter((file) => LICENCE_FILE.test(file));
  const own = [`${name} ${version} (${license})`, ...files.map((file) => read(root, file))].join('\n\n');
  const inside = INSIDE[name];
  if (inside?.version === version) {
    return [
      own,
      ...inside.kept.map((part) => read(SHARED_ROOT, 'licences', `${part}.txt`)),
      ...(inside.copies ?? []).flatMap((copy) => packageNotices(`node_modules/${copy}`, [])),
    ];
  }
  const refusal = (reason: string) =>
    new Error(
      `${name} ${version} ${reason}. List what it holds under INSIDE in web-shared/scripts/notices.ts.`,
    );
  if (inside) {
    throw refusal(`is bundled, but the notices are those of ${inside.version}`);
  }
  if (files.length === 0) {
    throw refusal('has no licence file');
  }
  const opaque = bundled.find((file) => !SOURCE_FILE.test(file) || SIGN_OF_OTHER_WORK.test(read(file)));
  if (opaque) {
    throw refusal(`may have the work of others in ${opaque}`);
  }
  return [own];
}

function read(...parts: string[]): string {
  return fs.readFileSync(path.resolve(REPOSITORY_ROOT, ...parts), 'utf8');
}
