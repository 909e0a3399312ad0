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

// The browser then asks the server for a page itself, while this worker is still starting.
worker.addEventListener("activate", (/** @type {any} */ event) => {
  event.waitUntil(worker.registration.navigationPreload?.enable());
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
  } else if (request.mode === "navigate") {
    const asked = Promise.resolve(event.preloadResponse).then((answer) => answer ?? fetch(request));
    event.respondWith(page(asked, pathname));
  }
});

/**
 * With no address of its own, a script looks for its neighbours under the one that it was asked by.
 * @param {Response} response
 */
function unnamed(response) {
  return new Response(response.body, response);
}

/**
 * @param {Promise<Response>} asked
 * @param {string} path
 */
async function page(asked, path) {
  const base = path.match(/^\/studies\/\d+\//)?.[0];
  // Other pages, such as a report, may take their time.
  const late = new Promise((resolve) => path === base && setTimeout(resolve, PATIENCE_MILLISECONDS));
  const answer = /** @type {Response | undefined} */ (await Promise.race([asked.catch(() => {}), late]));
  // Firefox answers with an error, where the others reject.
  if (answer && answer.type !== "error" && !(path === base && OUTAGES.includes(answer.status))) return answer;
  return (await caches.match(path === base ? base : `${base}kept/notice`).catch(() => undefined)) ?? asked;
}
