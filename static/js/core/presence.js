// Who is here, and in which cell. The server only passes these messages on.
import { csrfHeader, studyUrl } from "./config.js";
import { coalesced } from "./dom.js";
import { live } from "./live.js";
import { newKey } from "./text.js";

/** `keys` are the records of the line, innermost first. @typedef {{sheet?: string, node?: string, keys?: string[], column?: string, follows?: boolean}} Place */
/** @typedef {{client: string, user: string, name: string, role: string, place: Place, draft: string, heard: number, moved: number}} Peer */

const HEARTBEAT_MILLISECONDS = 25_000;
// Browsers slow the timers of a hidden tab to one a minute.
const SILENCE_MILLISECONDS = 90_000;

/** Fires "update". */
class Presence extends EventTarget {
  /** @type {Map<string, Peer>} */
  peers = new Map();
  #client = newKey();
  /** @type {Place} */
  #place = {};
  #draft = "";
  #busy = false;
  #saySoon = coalesced(() => (this.#busy ? this.#saySoon() : this.#say("here")), 150);

  start() {
    live.addEventListener("state", () => live.state === "open" && this.#say("hello"));
    live.addEventListener("presence", (event) => this.#hear(/** @type {CustomEvent} */ (event).detail));
    addEventListener("pagehide", () => this.#say("gone"));
    setInterval(() => {
      this.#saySoon();
      for (const peer of this.peers.values()) {
        if (Date.now() - peer.heard > SILENCE_MILLISECONDS) this.peers.delete(peer.client);
      }
      this.dispatchEvent(new Event("update"));
    }, HEARTBEAT_MILLISECONDS);
  }

  /**
   * @param {Place} place merged into what was said before
   * @param {string} [draft] text that is being typed there
   */
  moveTo(place, draft = this.#draft) {
    const merged = { ...this.#place, ...place };
    if (JSON.stringify(merged) === JSON.stringify(this.#place) && draft === this.#draft) return;
    this.#place = merged;
    this.#draft = draft;
    if (this.peers.size) this.#saySoon();
  }

  /** The facilitator who moved last, and is not following anyone. */
  leader() {
    const leaders = [...this.peers.values()].filter(
      (peer) => peer.role === "facilitator" && peer.place.node && !peer.place.follows,
    );
    return leaders.sort((a, b) => b.moved - a.moved).at(0);
  }

  /** @param {string} state */
  async #say(state) {
    if (live.state !== "open") return;
    const said = { client: this.#client, state, place: JSON.stringify(this.#place), draft: this.#draft };
    this.#busy = true;
    const request = { method: "POST", headers: csrfHeader(), body: new URLSearchParams(said), keepalive: true };
    await fetch(studyUrl("presence/"), { ...request, signal: AbortSignal.timeout(5000) }).catch(() => {});
    this.#busy = false;
  }

  /** @param {Record<string, string>} said */
  #hear(said) {
    if (said.client === this.#client) return;
    const known = this.peers.get(said.client);
    if (said.state === "gone") this.peers.delete(said.client);
    else {
      const place = readPlace(said.place);
      const still = known && JSON.stringify(known.place) === JSON.stringify(place) && known.draft === said.draft;
      const { client, user, role, draft } = said;
      const name = said.name || gettext("Guest");
      const moved = still ? known.moved : Date.now();
      this.peers.set(client, { client, user, role, draft, name, place, moved, heard: Date.now() });
      if (said.state === "hello" || !known) this.#saySoon();
    }
    this.dispatchEvent(new Event("update"));
  }
}

/**
 * @param {string} text from another browser, so anything
 * @returns {Place}
 */
function readPlace(text) {
  try {
    const place = JSON.parse(text);
    return { ...place, keys: Array.isArray(place.keys) ? place.keys : [] };
  } catch {
    return {};
  }
}

/**
 * The same on every screen, and dark enough for white text.
 * @param {Peer} peer
 */
export function colourOf(peer) {
  const hue = [...(peer.user || peer.client)].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 360, 7);
  return `oklch(0.48 0.14 ${hue})`;
}

export const presence = new Presence();
