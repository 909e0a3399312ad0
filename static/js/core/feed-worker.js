import { Feed } from "./feed.js";

const feed = new Feed();
self.addEventListener("connect", (event) => feed.serve(/** @type {MessageEvent} */ (event).ports[0]));
