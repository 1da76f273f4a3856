// The browser's copy of the playground. It holds one page, which is put there only after all of that page's files.
import { folderOf, lastWordsOf, PAGE, type Release, releaseOf } from './release';

declare const self: ServiceWorkerGlobalScope;

// One host may serve several playgrounds.
const FAMILY = `tacls ${self.registration.scope} `;
const CACHE = `${FAMILY}files`;
/** A browser refuses these under any other type, and a copy would outlast the host's mistake. */
const TYPES: Record<string, string> = { js: 'text/javascript', css: 'text/css' };

export function pathOf(address: string): string {
  return address.replace(/[?#].*/, '').replace(self.registration.scope, '');
}

export function keptPage(): Promise<Response | undefined> {
  return caches.match(PAGE, { cacheName: CACHE });
}

export async function keptFolder(): Promise<string | undefined> {
  return releaseOf((await (await keptPage())?.text()) ?? '')?.folder;
}

/** It looks in every cache, because the first service worker had one for each release. */
export function keptFile(path: string): Promise<Response | undefined> {
  return caches.match(path);
}

/** Makes `page` the kept page. It rejects, and the last page stays, unless the host has the whole release. */
export async function keep(page: Response): Promise<void> {
  const text = await page.text();
  const release = page.ok ? releaseOf(text) : undefined;
  if (!release) {
    throw new Error('The host has no whole page.');
  }
  await alone(async (cache) => {
    if (release.folder !== (await keptFolder())) {
      // The files that have come are kept even if one fails, so the next try fetches only the rest.
      const files = Object.keys(release.digests).map((name) => keepFile(cache, release, name));
      await Promise.allSettled(files);
      await Promise.all(files);
    }
    // Some hosts redirect from an .html name, and a browser refuses a redirected response as a page.
    await cache.put(PAGE, new Response(text, page));
  });
}

/** Deletes the files of every release but the kept one and those in `folders`. */
export function forgetAllBut(folders: string[]): Promise<void> {
  return alone(async (cache) => {
    const needed = [await keptFolder(), ...folders];
    for (const file of await cache.keys()) {
      const folder = folderOf(pathOf(file.url));
      if (folder && !needed.includes(folder)) {
        await cache.delete(file);
      }
    }
    const earlier = (await caches.keys()).filter((name) => name.startsWith(FAMILY) && name !== CACHE);
    await Promise.all(earlier.map((name) => caches.delete(name)));
  });
}

/** Several tabs may ask at once, and an old and a new service worker may both be running. */
async function alone(change: (cache: Cache) => Promise<void>): Promise<void> {
  await navigator.locks.request(CACHE, async () => change(await caches.open(CACHE)));
}

async function keepFile(cache: Cache, release: Release, name: string): Promise<void> {
  const path = `${release.folder}/${name}`;
  if (await cache.match(path)) {
    return;
  }
  // The page may just have loaded the file. But the browser may also remember a 404, or half of the file.
  for (const source of ['force-cache', 'reload'] as const) {
    const response = await fetch(path, { cache: source });
    const data = await response.arrayBuffer();
    if (response.ok && (await isWhole(release, name, data))) {
      const file = new Response(data, response);
      const type = TYPES[name.replace(/.*\./, '')];
      if (type) {
        file.headers.set('Content-Type', type);
      }
      return cache.put(path, file);
    }
  }
  throw new Error(`${path} is missing or damaged.`);
}

async function isWhole(release: Release, name: string, data: ArrayBuffer): Promise<boolean> {
  if (name.endsWith('.html')) {
    return new TextDecoder().decode(data).includes(lastWordsOf(name));
  }
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', data));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('') === release.digests[name];
}
