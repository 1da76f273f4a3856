/** Tells a program that has replaced the last one from an edit of it, by how many of their lines they share. */
export function isOtherProgram(before: string, after: string): boolean {
  const [old, now] = [linesOf(before), linesOf(after)];
  const known = new Set(old);
  const kept = Math.min(old.length, now.filter((line) => known.has(line)).length);
  const changed = Math.max(old.length, now.length) - kept;
  // One keystroke changes much of a tiny program, and a new name for a variable can change every line.
  return changed > Math.max(1, kept) && withoutWords(old) !== withoutWords(now);
}

/** Without spaces, which formatting changes. */
function linesOf(text: string): string[] {
  return text
    .split('\n')
    .map((line) => line.replace(/\s/g, ''))
    .filter(Boolean);
}

function withoutWords(lines: string[]): string {
  return lines.join('\n').replace(/[\p{L}\p{N}_]/gu, '');
}
