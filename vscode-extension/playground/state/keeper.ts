// Saves the work at every change: in the tab for a reload and, once the text is the user's own, on the shelf.
import { newId } from '../newId';
import { read, type Saved, type Shelf, written } from './shelf';
import type { Work } from './work';

const TAB_KEY = 'tacls.tab';

export class Keeper {
  private id = '';
  /** The text as this tab last opened or saved it. */
  private text = '';

  constructor(
    private readonly shelf: Shelf,
    private readonly tab: Storage | undefined,
  ) {}

  /** What this tab showed before a reload, or else the newest work. */
  last(): Saved | undefined {
    return read(this.tab?.getItem(TAB_KEY) ?? null) ?? this.shelf.all()[0];
  }

  begin(id: string, work: Work): void {
    this.id = id;
    this.text = work.text;
  }

  /** An example that is only looked at stays off the shelf. Throws if the browser refuses. */
  save(work: Work, isOwn = work.text !== this.text): void {
    const kept = this.shelf.get(this.id);
    const isChangedElsewhere = kept !== undefined && kept.work.text !== this.text;
    if (isChangedElsewhere && isOwn) {
      this.id = newId();
    }
    const saved = { id: this.id, time: Date.now(), work };
    try {
      if (isOwn || (kept && !isChangedElsewhere)) {
        this.shelf.put(saved);
        this.text = work.text;
      }
    } finally {
      this.tab?.setItem(TAB_KEY, written(saved));
    }
  }
}
