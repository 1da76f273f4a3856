// Which work the page opens with, and keeping it as it changes.
import { messageOf } from '../../../web-shared/src/errors';
import { byId } from '../../../web-shared/webview/dom';
import { languageNamed } from '../built';
import { type Embed, Keeper } from '../state/keeper';
import { isLink, workIn } from '../state/link';
import type { Session } from '../state/session';
import { type Saved, Shelf } from '../state/shelf';
import { storage } from '../state/storage';
import { BLANK, FIELDS, type Work } from '../state/work';
import { actionButton } from './controls';
import { firstExample } from './examples';
import { tell } from './notice';

export const IS_EMBEDDED = new URLSearchParams(location.search).has('embed');

export class Opener {
  private readonly shelf = new Shelf(storage('localStorage'));
  private keeper = this.keeperFor(location.hash);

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
    window.addEventListener('beforeunload', (event) => this.shelf.isSafe || event.preventDefault());
  }

  /** The place on the shelf of the work that is shown. */
  get id(): string {
    return this.keeper.id;
  }

  /** The link in the address, or else the last work, or else an example. In an embed, the last work comes first. */
  async start(hash = location.hash): Promise<void> {
    let problem: string | undefined;
    const linked = isLink(hash)
      ? await workIn(hash).catch((error: unknown) => void (problem = messageOf(error)))
      : undefined;
    this.keeper = this.keeperFor(hash);
    // Even if a link takes its place, the last work gets another chance to reach the shelf.
    const last = this.keeper.last();
    if (last && (IS_EMBEDDED || !linked)) {
      this.show(last.work, last.id);
    } else {
      this.show(linked ?? firstExample());
    }
    if (problem) {
      tell(problem);
    }
  }

  /** Takes an embedded playground back to its link. */
  async reset(): Promise<void> {
    const set = await workIn(location.hash).catch(firstExample);
    const [{ work }, { id }] = [this.session, this];
    this.open(set, { isOwn: true });
    const undo = actionButton('', 'Undo', () => this.open(work, { id, isOwn: true }));
    tell('The program is back as it was set. What you typed is under Your work.', undo);
  }

  /** `isOwn` puts it on the shelf even before it is edited. */
  open(work: Work, { id, isOwn = false }: { id?: string; isOwn?: boolean } = {}): void {
    leaveLink();
    this.show(work, id);
    if (isOwn) {
      this.save(true);
    }
  }

  /** Saves what follows as changes to other work, while the editor stays as it is. */
  moveTo(work: Work, id?: string): void {
    this.keeper.begin(work, id);
  }

  /** An embed lists only what was typed in it. */
  saved(): Saved[] {
    return IS_EMBEDDED ? this.keeper.own() : this.shelf.all();
  }

  rename(id: string, title: string): void {
    const saved = this.shelf.get(id);
    if (id === this.id) {
      this.session.change({ title });
    } else if (saved) {
      this.shelf.put({ ...saved, work: { ...saved.work, title } });
      this.warnIfUnsafe();
    }
  }

  remove(id: string): void {
    this.shelf.remove(id);
    this.save();
  }

  private keeperFor(link: string): Keeper {
    const frames = Array.from({ length: parent.length }, (_, index) => parent[index]);
    const embed: Embed | undefined = IS_EMBEDDED ? { link, frame: frames.indexOf(window) } : undefined;
    return new Keeper(this.shelf, storage('sessionStorage'), embed);
  }

  private show(work: Work, id?: string): void {
    const isKnown = languageNamed(work.language) !== undefined;
    tell(isKnown ? '' : 'This playground does not know the language of this program, so it reads it as TAC.');
    this.keeper.begin(work, id);
    this.session.open(isKnown ? work : { ...work, language: BLANK.language });
    this.save();
  }

  private save(isOwn?: boolean): void {
    this.keeper.save(this.session.work, isOwn);
    this.warnIfUnsafe();
  }

  private warnIfUnsafe(): void {
    byId('unsaved', HTMLElement).hidden = this.shelf.isSafe && storage('localStorage') !== undefined;
  }
}

/** A reload would bring back the link's work in place of the user's. An embedded playground needs its link. */
function leaveLink(): void {
  if (location.hash && !IS_EMBEDDED) {
    history.replaceState(null, '', location.pathname + location.search);
  }
}
