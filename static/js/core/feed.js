// One event stream for any number of tabs. A browser allows only six connections to a server.

const RETRY_MILLISECONDS = 1000;
// The server beats every 15 s. Bad Wi-Fi can leave a connection open and silent.
const SILENCE_MILLISECONDS = 35_000;

export class Feed {
  /** @type {Map<MessagePort, {study: number, sequence: number}>} */
  #tabs = new Map();
  /** @type {EventSource | undefined} */
  #source;
  #url = "";
  #timer = 0;

  /** @param {MessagePort} port a tab, which sends `{url, study, sequence}` to follow, and null to stop */
  serve(port) {
    port.onmessage = ({ data }) => {
      if (!data) {
        this.#tabs.delete(port);
        if (!this.#tabs.size) this.#connect();
        return;
      }
      port.postMessage({ type: "heard" });
      this.#url = data.url;
      this.#tabs.set(port, data);
      this.#connect();
    };
  }

  #connect() {
    this.#source?.close();
    clearTimeout(this.#timer);
    if (!this.#tabs.size) return;
    const cursors = new Map();
    for (const { study, sequence } of this.#tabs.values()) {
      cursors.set(study, Math.min(sequence, cursors.get(study) ?? sequence));
    }
    const source = new EventSource(`${this.#url}?follow=${[...cursors].map((pair) => pair.join(":"))}`);
    this.#source = source;
    this.#reconnectIn(SILENCE_MILLISECONDS);
    source.onopen = () => this.#tell("open", {});
    source.onerror = () => {
      source.close();
      this.#tell("lost", {});
      this.#reconnectIn(RETRY_MILLISECONDS);
    };
    for (const type of ["message", "presence", "reload", "ended", "beat"]) {
      source.addEventListener(type, (event) => {
        this.#reconnectIn(SILENCE_MILLISECONDS);
        this.#tell(type, JSON.parse(event.data));
      });
    }
  }

  /** @param {number} delay */
  #reconnectIn(delay) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#connect(), delay);
  }

  /**
   * @param {string} type
   * @param {{study?: number, sequence?: number}} data
   */
  #tell(type, data) {
    for (const [port, tab] of this.#tabs) {
      if (data.study && data.study !== tab.study) continue;
      tab.sequence = data.sequence ?? tab.sequence;
      if (type === "ended") this.#tabs.delete(port);
      port.postMessage({ type, data });
    }
  }
}
