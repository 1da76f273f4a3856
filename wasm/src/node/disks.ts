// Lets Python see the machine's files. Its own file system is in memory, and has POSIX paths.
import * as fs from 'node:fs';
import * as path from 'node:path';

/** Python has its own. */
const RESERVED = ['dev', 'lib', 'proc'];

export type Mount = (folder: string, at: string) => void;

export interface Disks {
  /** The path by which Python finds the machine's absolute path `file`. */
  reveal(file: string): string;
  /** A word of a command line, which may be a path. */
  argument(word: string): string;
}

/** Each top folder keeps its name, so paths and links mean what they do outside. */
export function posixDisks(mount: Mount): Disks {
  for (const name of fs.readdirSync('/').filter((each) => !RESERVED.includes(each))) {
    try {
      // On macOS, /tmp and /var are links.
      const folder = fs.realpathSync(`/${name}`);
      if (fs.statSync(folder).isDirectory()) {
        mount(folder, `/${name}`);
      }
    } catch {
      // What cannot be read stays out of sight.
    }
  }
  return { reveal: (file) => file, argument: (word) => word };
}

/** `C:\a` is `/C:/a`, and `\\host\share\a` is `/host/share/a`. Only drives in use are touched: one may be offline. */
export function windowsDisks(mount: Mount, exists: (file: string) => boolean = fs.existsSync): Disks {
  const mounted = new Set<string>();
  const inside = (file: string) => path.posix.resolve('/', file.replaceAll('\\', '/'));
  const reveal = (file: string) => {
    const { root } = path.win32.parse(file);
    if (!mounted.has(inside(root)) && exists(root)) {
      mount(root, inside(root));
      mounted.add(inside(root));
    }
    return inside(file);
  };
  return {
    reveal,
    argument(word) {
      if (/^([a-z]:[\\/]|\\\\)/i.test(word)) {
        return reveal(word);
      }
      return word.includes('\\') && exists(path.win32.dirname(word)) ? word.replaceAll('\\', '/') : word;
    },
  };
}
