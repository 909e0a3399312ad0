// The browser's copy of a study's worksheet, from which it reloads, and opens any node, with the server away.
//
// The copy is the page with its scripts, a few nodes to each "part" as the server once gave them, and the log since
// the oldest part. So keeping it fresh costs the server nothing but the first reading.
import { config, fetchJson } from "./config.js";
import { h } from "./dom.js";
import { CACHE_PREFIX, isKeeper } from "./forgetting.js";

/** @typedef {import("./records.js").Change} Change */
/** @typedef {{nodes: string[], sequence: number}} Part */
/**
 * `log` runs from `since` with no gap. Parts from before `outdated` cannot follow it.
 * @typedef {{born: number, page: string, parts: Part[], since: number, outdated: number, log: Change[]}} Index
 */

// See offline-worker.js.
const KEPT_FILES = "/kept";
const NODES_A_PART = 4;
// Past this, reading the parts again is less work.
const LONGEST_LOG = 3000;

/** Browsers give both only to HTTPS and to localhost. */
export const canKeep = !!(self.caches && navigator.serviceWorker);
/** Whether this page itself came from the copy. */
export const isFromCopy = "kept" in document.documentElement.dataset;

const name = `${CACHE_PREFIX}${config.study}`;
/** @param {string} what */
const address = (what) => `${config.base}kept/${what}`;
/** @param {Part} part */
const partAddress = (part) => address(`${part.nodes[0]}-${part.sequence}`);

/** @param {string} url */
async function read(url) {
  return (await caches.match(url, { cacheName: name }))?.json();
}

/**
 * @param {string} url
 * @param {Response} response
 */
async function write(url, response) {
  if (!isKeeper()) throw new Error("Signed out");
  await (await caches.open(name)).put(url, response);
}

export class Kept {
  /** @type {Index | undefined} */
  #index;

  /**
   * The data for a node, and the changes that follow it.
   * @param {string} node its key
   * @returns {Promise<{data: any, changes: Change[]} | undefined>}
   */
  async load(node) {
    const index = await this.#open();
    const made = index.log.filter((each) => each.kind === "node" && each.action === "create");
    const bornAt = made.findLast((each) => each.key === node)?.sequence ?? 0;
    const part = index.parts.findLast((each) => each.nodes.includes(node) || each.sequence < bornAt);
    const data = part && (await read(partAddress(part)));
    if (!part || !data) return undefined;
    const changes = part.sequence < index.since ? [] : index.log.filter((each) => each.sequence > part.sequence);
    data.notes.nodes.push(...made.filter((each) => changes.includes(each)).map((each) => each.key));
    return { data, changes };
  }

  /**
   * @param {Change[]} changes those after a gap wait for `refresh`
   * @param {(change: Change) => boolean} [staysInNode] for a move. Another node's part cannot take in a record.
   */
  async follow(changes, staysInNode = () => false) {
    const isMove = (/** @type {Change} */ each) =>
      each.action === "update" && config.kinds[each.kind]?.parent in each.after;
    const crossing = changes.findLast((each) => isMove(each) && !staysInNode(each));
    const index = await this.#open();
    const count = index.log.length;
    index.outdated = Math.max(index.outdated, crossing?.sequence ?? 0);
    for (const each of changes) if (each.sequence === index.since + index.log.length + 1) index.log.push(each);
    if (index.log.length > count && index.parts.length) await this.#save();
  }

  /**
   * Fetches whatever the copy lacks.
   * @param {number} sequence how far the page has got
   * @param {string[]} nodes the keys of all of them, the most wanted first
   * @param {string} state changes whenever the page itself has to be fetched again
   */
  async refresh(sequence, nodes, state) {
    const index = await this.#open();
    if (!index.parts.length || sequence - index.since > LONGEST_LOG) Object.assign(index, { since: sequence, log: [] });
    if (index.page !== state) await this.#keepPage(index, state);
    await this.#fetchLog(index, sequence);
    const oldest = Math.max(index.since, index.outdated);
    const known = new Set(index.parts.filter((part) => part.sequence >= oldest).flatMap((part) => part.nodes));
    const lacking = nodes.filter((key) => !known.has(key));
    while (lacking.length) await this.#keepPart(index, lacking.splice(0, NODES_A_PART));
    await this.#dropOldParts(index, oldest);
  }

  async forget() {
    this.#index = undefined;
    await caches.delete(name);
  }

  async #open() {
    const stored = this.#index ?? (await read(address("index")));
    // A study that was restored from a backup has gone back in time.
    const isAhead = !isFromCopy && stored?.since + stored?.log.length > config.data.sequence;
    const isOurs = stored?.born === config.born && !isAhead;
    this.#index ??= isOurs ? stored : { born: config.born, page: "", parts: [], since: 0, outdated: 0, log: [] };
    return /** @type {Index} */ (this.#index);
  }

  #save() {
    return write(address("index"), new Response(JSON.stringify(this.#index)));
  }

  /**
   * @param {Index} index
   * @param {number} sequence
   */
  async #fetchLog(index, sequence) {
    for (let end = index.since + index.log.length; end < sequence; end = index.since + index.log.length) {
      const answer = await fetch(`/api/v1/studies/${config.study}/changes/?since=${end}&limit=1000`);
      const { results } = await answer.json();
      if (!results?.length) throw new Error("The log is out of reach");
      await this.follow(results);
    }
  }

  /**
   * @param {Index} index
   * @param {string[]} nodes
   */
  async #keepPart(index, nodes) {
    const data = await fetchJson("data/", { loader: "worksheet", nodes: nodes.join() });
    const part = { nodes, sequence: data.sequence };
    await write(partAddress(part), new Response(JSON.stringify(data)));
    index.parts.push(part);
    await this.#save();
  }

  /**
   * @param {Index} index
   * @param {number} oldest
   */
  async #dropOldParts(index, oldest) {
    const old = index.parts.filter((part) => part.sequence < oldest);
    if (!old.length) return;
    index.parts = index.parts.filter((part) => !old.includes(part));
    await this.#save();
    const cache = await caches.open(name);
    await Promise.all(old.map((part) => cache.delete(partAddress(part))));
  }

  /**
   * Without its rows, so that it starts by asking for the node in its address.
   * @param {Index} index
   * @param {string} state
   */
  async #keepPage(index, state) {
    const answer = await fetch(config.base, { redirect: "error" });
    if (!answer.ok) throw new Error(String(answer.status));
    const page = new DOMParser().parseFromString(await answer.text(), "text/html");
    const carrier = /** @type {Element} */ (page.querySelector("#page"));
    const given = JSON.parse(carrier.textContent ?? "");
    const { study, node } = given.data.records;
    Object.assign(given.data, { records: { study, node }, notes: { ...given.data.notes, nodes: [] } });
    carrier.textContent = JSON.stringify(given).replaceAll("<", "\\u003c");
    page.documentElement.dataset.kept = "";
    page.querySelector(".messages")?.remove();
    await keepFiles(page);
    for (const name of ["href", "src"]) {
      for (const each of page.querySelectorAll(`:is(link, script, img)[${name}^="/"]`)) {
        each.setAttribute(name, KEPT_FILES + each.getAttribute(name));
      }
    }
    await write(config.base, asResponse(page, answer.headers));

    const way = h("a", { href: config.base, class: "button primary" }, gettext("Back to the worksheet"));
    const words = gettext("The server is out of reach. Only the worksheet works without it.");
    page.body.replaceChildren(h("main", { class: "page slim" }, h("p", { class: "notice warning" }, words), way));
    for (const script of page.querySelectorAll("script, [rel=modulepreload]")) script.remove();
    await write(address("notice"), asResponse(page, answer.headers));
    index.page = state;
    await this.#save();
  }
}

/**
 * @param {Document} page
 * @param {Headers} given
 */
function asResponse(page, given) {
  const policy = given.get("Content-Security-Policy") ?? "";
  const headers = { "Content-Type": "text/html; charset=utf-8", "Content-Security-Policy": policy };
  return new Response(`<!DOCTYPE html>${page.documentElement.outerHTML}`, { headers });
}

/**
 * Those that the page names, and those that this one has loaded besides.
 * @param {Document} page
 */
async function keepFiles(page) {
  const named = [...page.querySelectorAll("link[href], script[src]")].map(
    (each) => new URL(each.getAttribute("href") ?? each.getAttribute("src") ?? "", location.href).href,
  );
  const isFile = (/** @type {string} */ url) => /^\/(static\/|messages\.js)/.test(new URL(url).pathname);
  const loaded = performance
    .getEntriesByType("resource")
    .map(({ name }) => name.replace(`${KEPT_FILES}/static/`, "/static/"));
  const wanted = new Set([...named, ...loaded].filter(isFile));
  const cache = await caches.open(name);
  const present = (await cache.keys()).map((each) => each.url).filter(isFile);
  const keep = async (/** @type {string} */ url) => {
    const answer = await fetch(url);
    if (!answer.ok) throw new Error(String(answer.status));
    const headers = { "Content-Type": answer.headers.get("Content-Type") ?? "" };
    await write(url, new Response(await answer.blob(), { headers }));
  };
  await Promise.all([...wanted].filter((url) => !present.includes(url)).map(keep));
  await Promise.all(present.filter((url) => !wanted.has(url)).map((url) => cache.delete(url)));
}
