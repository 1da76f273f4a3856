// The work that the page shows. Every part of the page reads it here, changes it here, and is told of changes.
import { BLANK, type Field, FIELDS, type Work } from './work';

export class Session {
  private current = BLANK;
  private readonly openers: (() => void)[] = [];
  private readonly watchers: { fields: Field[]; listener: () => void }[] = [];

  get work(): Readonly<Work> {
    return this.current;
  }

  /** Shows other work altogether. */
  open(work: Work): void {
    this.current = work;
    this.openers.forEach((listener) => listener());
  }

  change(changes: Partial<Work>): void {
    const [before, after] = [this.current, { ...this.current, ...changes }];
    const changed = FIELDS.filter((field) => before[field] !== after[field]);
    this.current = after;
    for (const { fields, listener } of this.watchers) {
      if (fields.some((field) => changed.includes(field))) {
        listener();
      }
    }
  }

  onOpen(listener: () => void): void {
    this.openers.push(listener);
  }

  onChange(fields: Field[], listener: () => void): void {
    this.watchers.push({ fields, listener });
  }

  /** Whenever the fields may have new values. */
  watch(fields: Field[], listener: () => void): void {
    this.onOpen(listener);
    this.onChange(fields, listener);
  }
}
