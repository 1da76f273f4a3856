// The programs that the browser keeps. Each has a key of its own, so that two tabs never write over each other.
import { parsed } from './link';
import { FORMAT_VERSION, isRecord, readWork, type Work } from './work';

const PREFIX = 'tacls.work.';

export interface Saved {
  id: string;
  /** Milliseconds since 1970. */
  time: number;
  work: Work;
  /** The browser has refused to keep it. */
  refused?: true;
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
  const [{ id, time, refused }, work] = [data, readWork(data.work)];
  if (!work || typeof id !== 'string' || typeof time !== 'number') {
    return undefined;
  }
  return refused === true ? { id, time, work, refused } : { id, time, work };
}

/** Whether the browser took it. `storage` is missing where the browser forbids it, as some do in a frame. */
export function store(storage: Storage | undefined, key: string, saved: Saved): boolean {
  try {
    storage?.setItem(key, written(saved));
    return storage !== undefined;
  } catch {
    return false;
  }
}

export class Shelf {
  /** What the browser had no room for lasts here until the page is closed. */
  private readonly refused = new Map<string, Saved>();

  constructor(private readonly storage: Storage | undefined) {}

  /** Whether all of it would outlast the page. */
  get isSafe(): boolean {
    return this.refused.size === 0;
  }

  get(id: string): Saved | undefined {
    const refused = this.refused.get(id);
    return refused ? { ...refused, refused: true } : read(this.storage?.getItem(PREFIX + id) ?? null);
  }

  /** The newest comes first. */
  all(): Saved[] {
    const keys = Array.from({ length: this.storage?.length ?? 0 }, (_, index) => this.storage?.key(index));
    const stored = keys.flatMap((key) => (key?.startsWith(PREFIX) ? key.slice(PREFIX.length) : []));
    return [...new Set([...stored, ...this.refused.keys()])]
      .flatMap((id) => this.get(id) ?? [])
      .sort((a, b) => b.time - a.time);
  }

  /** Never makes room by removing other work. */
  put({ id, time, work }: Saved): void {
    this.refused.set(id, { id, time, work });
    this.storeRefused();
  }

  remove(id: string): void {
    this.refused.delete(id);
    this.storage?.removeItem(PREFIX + id);
    this.storeRefused();
  }

  private storeRefused(): void {
    for (const [id, saved] of this.refused) {
      if (store(this.storage, PREFIX + id, saved)) {
        this.refused.delete(id);
      }
    }
  }
}
