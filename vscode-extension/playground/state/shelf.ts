// The programs that the browser keeps. Each has a key of its own, so that two tabs never write over each other.
import { parsed } from './link';
import { FORMAT_VERSION, isRecord, readWork, type Work } from './work';

const PREFIX = 'tacls.work.';
export const MOST_KEPT = 50;

export interface Saved {
  id: string;
  /** Milliseconds since 1970. */
  time: number;
  work: Work;
}

export function written(saved: Saved): string {
  return JSON.stringify({ version: FORMAT_VERSION, ...saved });
}

/** What is damaged, or from a newer playground, is not read. So it is never listed, and never removed. */
export function read(json: string | null): Saved | undefined {
  const data = parsed(json);
  if (!isRecord(data) || data.version !== FORMAT_VERSION) {
    return undefined;
  }
  const [{ id, time }, work] = [data, readWork(data.work)];
  return work && typeof id === 'string' && typeof time === 'number' ? { id, time, work } : undefined;
}

export class Shelf {
  /** `storage` is missing where the browser forbids it, as some do in a frame. */
  constructor(private readonly storage: Storage | undefined) {}

  get(id: string): Saved | undefined {
    return read(this.storage?.getItem(PREFIX + id) ?? null);
  }

  /** The newest comes first. */
  all(): Saved[] {
    const keys = Array.from({ length: this.storage?.length ?? 0 }, (_, index) => this.storage?.key(index));
    return keys
      .flatMap((key) => (key?.startsWith(PREFIX) ? (this.get(key.slice(PREFIX.length)) ?? []) : []))
      .sort((a, b) => b.time - a.time);
  }

  /** Throws if there is no storage, or no room in it. */
  put(saved: Saved): void {
    if (!this.storage) {
      throw new Error('There is no storage.');
    }
    const isNew = this.storage.getItem(PREFIX + saved.id) === null;
    this.storage.setItem(PREFIX + saved.id, written(saved));
    for (const { id } of isNew ? this.all().slice(MOST_KEPT) : []) {
      this.remove(id);
    }
  }

  remove(id: string): void {
    this.storage?.removeItem(PREFIX + id);
  }
}
