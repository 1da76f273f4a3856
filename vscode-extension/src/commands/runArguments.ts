// The arguments of `tacls run`, from what a user has typed.

/** `typed` is what the user gave: `name=value` sets an input, and any other word is an argument of main. */
export function runArguments(file: string, language: string, typed: string): string[] {
  const words = typed
    .replace(/\s*=\s*/g, '=')
    .split(/\s+/)
    .filter(Boolean);
  const isInput = (word: string) => /^[^=]+=/.test(word);
  const inputs = words.filter(isInput).map((word) => `--set=${word}`);
  const rest = words.filter((word) => !isInput(word));
  return ['run', file, `--language=${language}`, ...inputs, ...(rest.length > 0 ? ['--', ...rest] : [])];
}
