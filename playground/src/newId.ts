/** Not `crypto.randomUUID`, which a page on plain HTTP does not have. */
export function newId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join('-');
}
