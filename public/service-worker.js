// Keeps one whole release for use without a network. The build puts RELEASE above this line.
/* global RELEASE */

// Other sites, and other copies of Wakeful, may share the origin.
const FAMILY = `wakeful ${self.registration.scope} `;
const CACHE = FAMILY + RELEASE.id;
const PAGE = self.registration.scope;

async function store() {
  const page = await fetch(PAGE, { cache: "no-cache" });
  // A host in the middle of a deployment may still give the old page, whose files are not these.
  if (!page.ok || !(await page.clone().text()).includes(RELEASE.id)) {
    throw new Error("the host's page is of another release");
  }
  const cache = await caches.open(CACHE);
  // The HTTP cache may hold an older release's copy of a file whose name has no hash.
  const isHashed = (file) => /-[0-9a-f]{8,}[._]/.test(file);
  await cache.addAll(
    RELEASE.files.map(
      (file) => new Request(file, { cache: isHashed(file) ? "default" : "no-cache" }),
    ),
  );
  await cache.put(PAGE, page);
}

async function dropOlderReleases() {
  const older = (await caches.keys()).filter((name) => name.startsWith(FAMILY) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function answer(request) {
  const address = request.url.split(/[?#]/)[0].replace(/index\.html$/, "");
  const stored = await caches
    .match(address, { cacheName: CACHE, ignoreVary: true })
    .catch(() => {});
  if (!stored) return fetch(request);
  if (request.destination !== "worker") return stored;
  // A worker takes its policy only from a header, which a static host does not send.
  const headers = { "Content-Type": "text/javascript", "Content-Security-Policy": RELEASE.policy };
  return new Response(stored.body, { headers });
}

/** Another tab may be in the middle of a drive, and need the files of its own release. */
async function takeOverIfAlone(asker) {
  const tabs = await self.clients.matchAll({ type: "window", includeUncontrolled: true });
  const others = tabs.filter(({ id, url }) => id !== asker.id && url.startsWith(PAGE));
  return others.length === 0 ? self.skipWaiting() : asker.postMessage("other tabs are open");
}

self.addEventListener("install", (event) => event.waitUntil(store()));
self.addEventListener("activate", (event) => event.waitUntil(dropOlderReleases()));
self.addEventListener("message", (event) => event.waitUntil(takeOverIfAlone(event.source)));
self.addEventListener("fetch", (event) => {
  if (event.request.method === "GET") event.respondWith(answer(event.request));
});
