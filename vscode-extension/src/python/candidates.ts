// The programs that may be a usable Python. Nothing here touches the machine, so every platform is testable.
import * as path from 'node:path';

export interface Host {
  platform: NodeJS.Platform;
  /** The value of PATH. */
  searchPath: string;
  home: string;
  workspaceFolder: string | undefined;
  trusted: boolean;
}

// The versioned names matter where `python3` is an older Python that the system depends on.
const POSIX_NAMES = ['python3', 'python', ...[15, 14, 13, 12, 11].map((minor) => `python3.${minor}`)];
// `py` comes first because `python` may be the stub that only points to the Microsoft Store.
const WINDOWS_NAMES = ['py', 'python', 'python3'];
// Without Apple's developer tools, running this opens a dialog that offers them. With them, it is too old.
const APPLES_PYTHON = '/usr/bin/python3';

/** `preferred` come first. */
export function defaultCandidates(host: Host, preferred: string[] = []): string[] {
  const names = host.platform === 'win32' ? WINDOWS_NAMES : POSIX_NAMES;
  return [...preferred, ...names.flatMap((name) => onSearchPath(name, host))].filter(
    (program) => host.platform !== 'darwin' || program !== APPLES_PYTHON,
  );
}

/** What the `tacls.python` setting may mean. Throws if it points into a workspace that is not trusted. */
export function configuredCandidates(setting: string, host: Host): string[] {
  const paths = pathsOf(host);
  const expanded = setting.replace(/^~(?=[/\\])/, () => host.home);
  const usesFolder = expanded.includes('${workspaceFolder}');
  if (!usesFolder && paths.isAbsolute(expanded)) {
    return [expanded];
  }
  if (!usesFolder && paths.basename(expanded) === expanded) {
    return onSearchPath(expanded, host);
  }
  const folder = host.workspaceFolder;
  if (folder === undefined || !host.trusted) {
    throw new Error(`The setting tacls.python is "${setting}", which needs an open, trusted workspace.`);
  }
  return [
    paths.resolve(
      folder,
      expanded.replaceAll('${workspaceFolder}', () => folder),
    ),
  ];
}

/** Absolute paths only: Windows, or a relative PATH entry, would look in the working directory. */
function onSearchPath(name: string, host: Host): string[] {
  const paths = pathsOf(host);
  const file = host.platform === 'win32' && !/\.exe$/i.test(name) ? `${name}.exe` : name;
  const folders = host.searchPath.split(paths.delimiter).map((folder) => folder.replace(/^"(.*)"$/, '$1'));
  return [...new Set(folders)]
    .filter((folder) => paths.isAbsolute(folder))
    .map((folder) => paths.join(folder, file));
}

function pathsOf(host: Host): typeof path.posix {
  return host.platform === 'win32' ? path.win32 : path.posix;
}
