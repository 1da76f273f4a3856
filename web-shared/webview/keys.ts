const SCROLLING_KEYS = /^(Arrow\w+|Page\w+|Home|End| )$/;
/** For words that scroll, but leave the other keys to take steps. */
const LINE_KEYS = /^Arrow(Up|Down)$/;

/** Binds keys by their `KeyboardEvent.key`: letters in lower case, and `Shift+` before a named key. */
export function bindKeys(bindings: Record<string, () => void>): void {
  window.addEventListener('keydown', (event) => {
    const key =
      event.key.length === 1 ? event.key.toLowerCase() : `${event.shiftKey ? 'Shift+' : ''}${event.key}`;
    const action = bindings[key];
    // Chords are VS Code's.
    if (action && !event.ctrlKey && !event.metaKey && !event.altKey && !controlUses(event.target, key)) {
      event.preventDefault();
      action();
    }
  });
}

function controlUses(target: EventTarget | null, key: string): boolean {
  if (target instanceof HTMLSelectElement) {
    // A clicker must step, even if a menu was the last thing to be used.
    return key !== 'Escape' && !key.startsWith('Page');
  }
  if (target instanceof HTMLElement && 'scrolls' in target.dataset) {
    return (target.dataset.scrolls === 'by-line' ? LINE_KEYS : SCROLLING_KEYS).test(key);
  }
  return target instanceof HTMLButtonElement && (key === 'Enter' || key === ' ');
}
