// Serves the newest release of which the browser has a whole copy, with a network or without.
// It belongs to no one release, so it does not matter whether it is uploaded before the other files or after them.
import { folderOf, GUARD, PAGE } from './release';
import { forgetAllBut, keep, keptFile, keptFolder, keptPage, pathOf } from './store';

declare const self: ServiceWorkerGlobalScope;

const NETWORK_PATIENCE_MS = 3000;
/** The folder of each page that has called, by the page's id. */
const callers = new Map<string, string>();

self.addEventListener('install', (event) => event.waitUntil(install()));
self.addEventListener('activate', (event) => event.waitUntil(self.clients.claim()));
self.addEventListener('message', (event) => event.waitUntil(answer(event)));
self.addEventListener('fetch', (event) => {
  const path = pathOf(event.request.url);
  const orFromHost = async (kept: Promise<Response | undefined>) =>
    (await kept.catch(() => undefined)) ?? fetch(event.request);
  if (event.request.method !== 'GET') {
    return;
  }
  if (isPage(event.request.url)) {
    event.respondWith(orFromHost(newestPage(event)));
  } else if (path === GUARD) {
    event.respondWith(orFromHost(keptFolder().then((folder) => keptFile(`${folder}/${GUARD}`))));
  } else if (folderOf(path)) {
    event.respondWith(orFromHost(keptFile(path)));
  }
});

function isPage(address: string): boolean {
  return ['', PAGE].includes(pathOf(address));
}

/** Until there is a whole release to serve, the service worker before this one carries on. */
async function install(): Promise<void> {
  await update(PAGE);
  if (!(await keptFolder())) {
    throw new Error('The host has no whole release.');
  }
  // Open tabs lose nothing by this, since their files stay.
  await self.skipWaiting();
}

/** Tells whether the release on the host is now the kept one. */
function update(page: string): Promise<boolean> {
  return fetch(page, { cache: 'no-store' })
    .then(keep)
    .then(
      () => true,
      () => false,
    );
}

/** A new release is shown at once if it comes quickly. If not, it goes on loading for the next visit. */
async function newestPage(event: FetchEvent): Promise<Response | undefined> {
  if (!(await keptPage())) {
    return undefined;
  }
  const asked = fetch(event.request.url, { cache: 'no-store', redirect: event.request.redirect })
    // A redirect may lead to a page for logging in, or to the playground's new address.
    .then((page) => (page.type === 'opaqueredirect' ? page : keep(page).then(() => undefined)))
    .catch(() => undefined);
  event.waitUntil(asked);
  const late = new Promise<undefined>((resolve) => setTimeout(resolve, NETWORK_PATIENCE_MS));
  return (await Promise.race([asked, late])) ?? keptPage();
}

/** A page calls with the name of its folder, and is told the name of the kept one. */
async function answer({ source, data, ports }: ExtendableMessageEvent): Promise<void> {
  const caller = source as Client;
  callers.set(caller.id, String(data));
  try {
    // During an upload, what has come of the next release must stay.
    if (await update(caller.url)) {
      await forgetUnused();
    }
  } finally {
    ports[0]?.postMessage(await keptFolder());
  }
}

/** An open page loads some of its files late. So while any page's release is unknown, all files stay. */
async function forgetUnused(): Promise<void> {
  const open = await self.clients.matchAll({ includeUncontrolled: true });
  const folders = open.filter(({ url }) => isPage(url)).map(({ id }) => callers.get(id));
  if (folders.every((folder) => folder !== undefined)) {
    await forgetAllBut(folders);
  }
}
