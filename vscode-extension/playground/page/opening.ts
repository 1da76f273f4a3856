// Which work the page opens with, and keeping it as it changes.
import { messageOf } from '../../src/errors';
import { languageNamed } from '../built';
import { newId } from '../newId';
import { Keeper } from '../state/keeper';
import { isLink, workIn } from '../state/link';
import type { Session } from '../state/session';
import { Shelf } from '../state/shelf';
import { storage } from '../state/storage';
import { BLANK, FIELDS, type Work } from '../state/work';
import { firstExample } from './examples';
import { tell } from './notice';

export const IS_EMBEDDED = new URLSearchParams(location.search).has('embed');

export class Opener {
  readonly shelf = new Shelf(storage('localStorage'));
  // The frames of one course page would share the tab's storage.
  private readonly keeper = new Keeper(this.shelf, IS_EMBEDDED ? undefined : storage('sessionStorage'));
  private couldSave = true;

  constructor(private readonly session: Session) {
    session.onChange(FIELDS, () => {
      this.save();
      leaveLink();
    });
    window.addEventListener('hashchange', ({ newURL }) => {
      // A change to the old work may have taken the link out of the address since.
      const { hash } = new URL(newURL);
      if (isLink(hash)) {
        void this.start(hash);
      }
    });
  }

  /** The link in the address, or else the last work, or else an example. */
  async start(hash = location.hash): Promise<void> {
    let problem: string | undefined;
    const linked = isLink(hash)
      ? await workIn(hash).catch((error: unknown) => void (problem = messageOf(error)))
      : undefined;
    if (IS_EMBEDDED) {
      this.show(this.shelf.get(embedId())?.work ?? linked ?? firstExample(), embedId());
    } else {
      const last = linked ? undefined : this.keeper.last();
      this.show(linked ?? last?.work ?? firstExample(), last?.id ?? newId());
    }
    if (problem) {
      tell(problem);
    }
  }

  /** Takes an embedded playground back to its link. */
  async reset(): Promise<void> {
    this.setEmbeddedWorkAside();
    await this.start();
  }

  /** `isOwn` puts it on the shelf even before it is edited. */
  open(work: Work, { id = newId(), isOwn = false } = {}): void {
    leaveLink();
    this.setEmbeddedWorkAside();
    this.show(work, IS_EMBEDDED ? embedId() : id);
    if (isOwn) {
      this.save(true);
    }
  }

  private show(work: Work, id: string): void {
    const isKnown = languageNamed(work.language) !== undefined;
    tell(isKnown ? '' : 'This playground does not know the language of this program, so it reads it as TAC.');
    this.keeper.begin(id, work);
    this.session.open(isKnown ? work : { ...work, language: BLANK.language });
    this.save();
  }

  /** An embedded playground has one place on the shelf. What leaves it is still listed under Your work. */
  private setEmbeddedWorkAside(): void {
    const saved = IS_EMBEDDED ? this.shelf.get(embedId()) : undefined;
    if (saved) {
      this.shelf.remove(saved.id);
      this.shelf.put({ ...saved, id: newId() });
    }
  }

  private save(isOwn?: boolean): void {
    try {
      this.keeper.save(this.session.work, isOwn);
      this.couldSave = true;
    } catch {
      if (this.couldSave) {
        tell(
          'This browser has no room for your work, or forbids saving it. To keep it, use Share or Download.',
        );
      }
      this.couldSave = false;
    }
  }
}

/** A reload would bring back the link's work in place of the user's. An embedded playground needs its link. */
function leaveLink(): void {
  if (location.hash && !IS_EMBEDDED) {
    history.replaceState(null, '', location.pathname + location.search);
  }
}

/** A link ends with a checksum of what it holds. */
function embedId(): string {
  return `embed-${location.hash.length}-${location.hash.slice(-12)}`;
}
