// This tab's end of the feed.
import { config } from "./config.js";
import { Feed } from "./feed.js";
import { store } from "./store.js";

const RETRY_MILLISECONDS = 3000;
const WORKER_MILLISECONDS = 5000;

function ownFeed() {
  const channel = new MessageChannel();
  new Feed().serve(channel.port2);
  return channel.port1;
}

/** Events: "state", and "presence" with the message in `detail`. */
class Live extends EventTarget {
  /** @type {"connecting" | "open" | "lost" | "signed-out" | "shut-out"} */
  state = "connecting";
  /** @type {MessagePort | undefined} */
  #port;
  #hasHeard = false;
  #checking = false;

  start() {
    addEventListener("pagehide", () => this.#port?.postMessage(null));
    // The page has come back from the browser's history with old data.
    addEventListener("pageshow", (event) => event.persisted && location.reload());
    // A shared worker may be missing or forbidden, fail to load, or never answer. This tab then listens for itself.
    const goAlone = () => {
      if (this.#hasHeard) return;
      this.#hasHeard = true;
      this.#listenTo(ownFeed());
    };
    try {
      const worker = new SharedWorker(new URL("feed-worker.js", import.meta.url), { type: "module" });
      worker.onerror = goAlone;
      this.#listenTo(worker.port);
      setTimeout(goAlone, WORKER_MILLISECONDS);
    } catch {
      goAlone();
    }
  }

  /** @param {MessagePort} port */
  #listenTo(port) {
    this.#port?.postMessage(null);
    this.#port?.close();
    this.#port = port;
    port.onmessage = ({ data }) => {
      this.#hasHeard = true;
      this.#hear(data.type, data.data);
    };
    this.#follow();
  }

  #follow() {
    this.#port?.postMessage({ url: config.liveUrl, study: config.study, sequence: store.sequence });
  }

  /**
   * @param {string} type
   * @param {any} data
   */
  #hear(type, data) {
    if (type === "message" && !store.receive([data])) store.reloadSoon();
    else if (type === "reload") store.reloadSoon();
    else if (type === "presence") this.dispatchEvent(new CustomEvent("presence", { detail: data }));
    else if (type === "open") this.#become("open");
    else if (type === "lost" || type === "ended") {
      if (this.state === "open" || this.state === "connecting") this.#become("lost");
      this.#recover();
    }
  }

  /** A stream cannot say why it failed, so this asks for the data until the server gives it. */
  async #recover() {
    if (this.#checking) return;
    this.#checking = true;
    while (this.state !== "open") {
      await new Promise((resume) => setTimeout(resume, RETRY_MILLISECONDS));
      if (/** @type {string} */ (this.state) === "open") break;
      try {
        await store.reload();
        this.#follow();
      } catch (error) {
        const status = /** @type {Error} */ (error).message;
        this.#become(status === "401" ? "signed-out" : status === "404" ? "shut-out" : "lost");
      }
    }
    this.#checking = false;
  }

  /** @param {Live["state"]} state */
  #become(state) {
    this.state = state;
    document.body.dataset.live = state;
    this.dispatchEvent(new Event("state"));
  }
}

export const live = new Live();
