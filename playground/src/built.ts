// What the build puts into the page, and beside it.
import type { Contents, Language } from './contents';

declare const CONTENTS: Contents;

export const { languages, conventions, examples } = CONTENTS;

/** The address of one of the page's files. They all lie beside its script. */
export function asset(name: string): string {
  return new URL(name, import.meta.url).href;
}

export function languageNamed(id: string): Language | undefined {
  return languages.find((language) => language.id === id);
}
