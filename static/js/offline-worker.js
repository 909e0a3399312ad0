// The service worker. With the server away, it answers from what core/kept.js has put in the browser's caches.
// It stores nothing itself, and leaves every other request alone.

// Wi-Fi that is down may say nothing for minutes.
const PATIENCE_MILLISECONDS = 5000;
// From a proxy whose server is away, or a server whose database is.
const OUTAGES = [502, 503, 504];

// The kept page asks for its files under this. A live page gets its own from the browser's memory, which is quicker.
const KEPT = "/kept";

const worker = /** @type {any} */ (self);

worker.addEventListener("install", (/** @type {any} */ event) => {
  worker.skipWaiting();
  // Where the browser can route by itself, nothing but a page waits for this worker to start.
  const routes = [
    { condition: { requestMode: "navigate" }, source: "fetch-event" },
    { condition: { urlPattern: `${KEPT}/*` }, source: "fetch-event" },
    { condition: { urlPattern: "/*" }, source: "network" },
  ];
  event.waitUntil(Promise.resolve(event.addRoutes?.(routes)).catch(() => {}));
});

worker.addEventListener("fetch", (/** @type {any} */ event) => {
  const { request } = event;
  const { pathname, search } = new URL(request.url);
  if (request.method !== "GET") return;
  // Their addresses change with their content.
  if (pathname.startsWith(`${KEPT}/`)) {
    const original = pathname.slice(KEPT.length) + search;
    event.respondWith(
      caches
        .match(original, { ignoreVary: true })
        .then((kept) => kept ?? fetch(original))
        .then(unnamed),
    );
  } else if (request.mode === "navigate") event.respondWith(page(request, pathname));
});

/**
 * With no address of its own, a script looks for its neighbours under the one that it was asked by.
 * @param {Response} response
 */
function unnamed(response) {
  return new Response(response.body, response);
}

/**
 * @param {Request} request
 * @param {string} path
 */
async function page(request, path) {
  const base = path.match(/^\/studies\/\d+\//)?.[0];
  const asked = fetch(request);
  const kept = await caches.match(path === base ? base : `${base}kept/notice`).catch(() => undefined);
  if (!kept) return asked;
  // Other pages, such as a report, may take their time.
  const late = new Promise((resolve) => path === base && setTimeout(resolve, PATIENCE_MILLISECONDS));
  const answer = /** @type {Response | undefined} */ (await Promise.race([asked.catch(() => {}), late]));
  return answer && !(path === base && OUTAGES.includes(answer.status)) ? answer : kept;
}
