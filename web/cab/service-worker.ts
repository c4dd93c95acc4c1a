// Keeps the page's files, so that it opens with no signal. The page stores its tour itself.

/** Set by web/build.js. The names of the assets change with their content. */
declare const PAGE_FILES: string[];

/** The little of a service worker's scope that is used, as its types clash with those of a page. */
declare const self: {
  skipWaiting(): Promise<void>;
  addEventListener(
    type: 'install' | 'activate' | 'fetch',
    listener: (event: {
      request: Request;
      waitUntil(work: Promise<unknown>): void;
      respondWith(response: Promise<Response>): void;
    }) => void,
  ): void;
};

const PREFIX = 'curbline-cab ';
const CACHE = PREFIX + PAGE_FILES.join();
const addresses = PAGE_FILES.map((file) => new URL(file, location.href).href);

async function install(): Promise<void> {
  const cache = await caches.open(CACHE);
  await cache.addAll(addresses.map((address) => new Request(address, { cache: 'no-cache' })));
  await self.skipWaiting();
}

async function dropOlderFiles(): Promise<void> {
  for (const name of await caches.keys())
    if (name.startsWith(PREFIX) && name !== CACHE) await caches.delete(name);
}

self.addEventListener('install', (event) => event.waitUntil(install()));
self.addEventListener('activate', (event) => event.waitUntil(dropOlderFiles()));
self.addEventListener('fetch', (event) => {
  const [address] = event.request.url.split(/[?#]/);
  if (!addresses.includes(address)) return;
  const stored = caches.match(address, { cacheName: CACHE, ignoreVary: true });
  event.respondWith(stored.then((response) => response ?? fetch(event.request)));
});

export {};
