// Saves the work at every change: in the tab for a reload and, once the user has typed in it, on the shelf.
import { newId } from '../newId';
import { read, type Saved, type Shelf, store } from './shelf';
import { BLANK, type Work } from './work';

const TAB_KEY = 'tacls.tab';
const EMBED_PREFIX = 'embed-';
/** The other fields only choose a view. */
const TYPED = ['title', 'text', 'other', 'input', 'arguments'] as const;

/** An embedded playground. */
export interface Embed {
  link: string;
  /** Which of its page's frames it is. They all share the tab's storage. */
  frame: number;
}

export function isOfEmbed(id: string): boolean {
  return id.startsWith(EMBED_PREFIX);
}

function haveSameTyping(one: Work, other: Work): boolean {
  return TYPED.every((field) => one[field] === other[field]);
}

export class Keeper {
  /** An embed's places on the shelf all begin with this. The whole page has every other place. */
  private readonly family: string | undefined;
  private readonly tabKey: string;
  private place = '';
  /** The work as this tab last opened or shelved it. */
  private known = BLANK;

  constructor(
    private readonly shelf: Shelf,
    private readonly tab: Storage | undefined,
    embed?: Embed,
  ) {
    // A link ends with a checksum of what it holds.
    this.family = embed && `${EMBED_PREFIX}${embed.link.length}-${embed.link.slice(-12)}`;
    this.tabKey = embed ? `${TAB_KEY}.${this.family}.${embed.frame}` : TAB_KEY;
  }

  /** The place on the shelf of the work that is shown. */
  get id(): string {
    return this.place;
  }

  /** The work in this page's own places, the newest first. */
  own(): Saved[] {
    return this.shelf.all().filter(({ id }) => this.owns(id));
  }

  /** What this tab showed before a reload, or else the newest work. */
  last(): Saved | undefined {
    const shown = read(this.tab?.getItem(this.tabKey) ?? null);
    if (!shown?.refused) {
      return shown ?? this.own()[0];
    }
    // Only the tab has this work, so the shelf is asked again.
    const kept = this.shelf.get(shown.id);
    const saved = kept && kept.time > shown.time ? { ...shown, id: this.newPlace() } : shown;
    this.shelf.put(saved);
    return saved;
  }

  /** Work without a place, or with another page's, gets a new one. */
  begin(work: Work, id?: string): void {
    this.place = id !== undefined && this.owns(id) ? id : this.newPlace();
    this.known = work;
  }

  /** An example that is only looked at stays off the shelf, and so does an empty editor. */
  save(work: Work, isOwn = !haveSameTyping(work, this.known)): void {
    const [kept, time] = [this.shelf.get(this.place), Date.now()];
    // Another tab may have changed it since.
    const hasPlace = kept !== undefined && haveSameTyping(kept.work, this.known);
    const needsPlace = !hasPlace && isOwn && work.text.trim() !== '';
    if (needsPlace) {
      const twin = this.own().find((each) => haveSameTyping(each.work, work));
      this.place = twin?.id ?? (kept ? this.newPlace() : this.place);
    }
    const saved = { id: this.place, time, work };
    if (hasPlace || needsPlace) {
      this.shelf.put(saved);
      this.known = work;
    }
    const refused = (hasPlace || needsPlace) && !this.shelf.isSafe && this.shelf.get(this.place)?.refused;
    if (!store(this.tab, this.tabKey, refused ? { ...saved, refused } : saved)) {
      // A reload must not bring back an older text.
      this.tab?.removeItem(this.tabKey);
    }
  }

  private owns(id: string): boolean {
    return this.family ? id.split('/')[0] === this.family : !isOfEmbed(id);
  }

  private newPlace(): string {
    return this.family ? `${this.family}/${newId()}` : newId();
  }
}
