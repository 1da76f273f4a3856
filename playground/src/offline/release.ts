// How a page tells which files are its own. The build writes this, and the service worker reads it.

export interface Release {
  /** It is named for what it holds, so a file in it never changes. */
  folder: string;
  /** The SHA-256 of each file in the folder, in hexadecimal. */
  digests: Record<string, string>;
}

export const PAGE = 'index.html';
/** It lies beside the page, so that it can speak when the folder is missing. The folder has a copy. */
export const GUARD = 'guard.js';

/** The last line of the page, so a page that was cut short names no release. */
export function lineNaming(release: Release): string {
  return `<!-- tacls release ${JSON.stringify(release)} -->\n`;
}

export function releaseOf(page: string): Release | undefined {
  const named = /<!-- tacls release (\{.*?\}) -->/.exec(page)?.[1];
  return named ? (JSON.parse(named) as Release) : undefined;
}

/** Some hosts add lines to all HTML, so an HTML file is known by its last words and not by its digest. */
export function lastWordsOf(name: string): string {
  return `<!-- end of ${name} -->`;
}

/** The release's folder that a path leads into, if any. */
export function folderOf(path: string): string | undefined {
  return /^(assets-\w+)\//.exec(path)?.[1];
}
