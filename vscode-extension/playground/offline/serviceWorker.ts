// Keeps a copy of the playground's files, so that it opens without a network.
declare const self: ServiceWorkerGlobalScope;
/** Put here by the build. `folder` is named for what it holds, so a file in it never changes. */
declare const RELEASE: { folder: string; files: string[] };

const PAGE = 'index.html';
const NETWORK_PATIENCE_MS = 3000;
// One host may serve several playgrounds.
const FAMILY = `tacls ${self.registration.scope} `;
const CACHE = FAMILY + RELEASE.folder;

self.addEventListener('install', (event) => event.waitUntil(install()));
self.addEventListener('activate', (event) => event.waitUntil(activate()));
self.addEventListener('fetch', (event) => {
  const path = event.request.url.replace(/[?#].*/, '').replace(self.registration.scope, '');
  if (path === '' || path === PAGE) {
    event.respondWith(newestPage(event.request));
  } else if (RELEASE.files.includes(path)) {
    event.respondWith(kept(path).then((response) => response ?? fetch(event.request)));
  }
});

async function install(): Promise<void> {
  const cache = await caches.open(CACHE);
  const keep = async (path: string) => {
    const response = await fetch(path, { cache: path === PAGE ? 'no-cache' : 'force-cache' });
    if (!response.ok) {
      throw new Error(`${path} could not be loaded.`);
    }
    // Some hosts redirect from an .html name, and a browser refuses a redirected response as a page.
    await cache.put(path, new Response(response.body, response));
  };
  await Promise.all([PAGE, ...RELEASE.files].map(keep));
}

/** A new release takes over only when no tab shows the old one, so the old files are needed no more. */
async function activate(): Promise<void> {
  const old = (await caches.keys()).filter((name) => name.startsWith(FAMILY) && name !== CACHE);
  await Promise.all([...old.map((name) => caches.delete(name)), self.clients.claim()]);
}

function kept(path: string): Promise<Response | undefined> {
  return caches.match(path, { cacheName: CACHE });
}

/** The host is asked first, so that a new release is seen at once. */
async function newestPage(request: Request): Promise<Response> {
  const fresh = fetch(request);
  const late = new Promise<undefined>((resolve) => setTimeout(resolve, NETWORK_PATIENCE_MS));
  const answer = await Promise.race([fresh, late]).catch(() => undefined);
  return answer && answer.status < 400 ? answer : ((await kept(PAGE)) ?? fresh);
}

export {};
