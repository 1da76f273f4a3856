/** The name of an exported picture: that of its source file, followed by `words`. */
export function pictureName(source: string, words: string[]): string {
  const name = [source.replace(/\.\w+$/, ''), ...words].join('-');
  return `${name.replace(/[^\p{L}\p{N}_-]/gu, '')}.svg`;
}
