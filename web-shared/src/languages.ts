// The languages and the textbooks' conventions. The extension's manifest must list them too, and a test compares the two.

/** Each has a grammar in syntaxes/ and an editor configuration in languages/, both named for its `id`. */
export const LANGUAGES = [
  { id: 'tac', title: 'Three-Address Code', extension: '.tac' },
  { id: 'toy', title: 'Toy C', extension: '.toy' },
  { id: 'bril', title: 'Bril', extension: '.bril' },
  { id: 'llvm', title: 'LLVM IR', extension: '.ll' },
];

export const CONVENTIONS = ['default', 'dragon', 'appel', 'nielson'];
