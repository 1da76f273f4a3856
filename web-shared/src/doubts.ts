// The findings that ask the user how a listing is to be read.

const RULES = ['opaque-statement', 'unsure-reading'];

export function isDoubt({ code }: { code?: unknown }): boolean {
  return RULES.some((rule) => rule === code);
}
