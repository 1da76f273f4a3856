// Ends the server if its editor dies without a word.

const WATCH_INTERVAL_MS = 500;

export function endWithEditor(editor: number): void {
  // A parent that has died may linger until its own parent notices, but it loses its children at once.
  const isParent = process.platform !== 'win32' && process.ppid === editor;
  const isThere = () => (isParent ? process.ppid === editor : isAlive(editor));
  // An editor in another container cannot be seen.
  if (isThere()) {
    setInterval(() => isThere() || process.exit(1), WATCH_INTERVAL_MS);
  }
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
