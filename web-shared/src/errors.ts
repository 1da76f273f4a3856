export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A notification turns `[text](command:…)` into a link, and messages may quote the user's program. */
export function plainText(message: string): string {
  return message.replaceAll('](', '] (');
}
