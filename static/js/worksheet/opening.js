// Which node is open. Its neighbours are loaded too, so that moving on needs no server.
import { store } from "../core/store.js";

const MOST_LOADED = 6;

/** Fires "open" when another node is opened, or its records arrive. */
class Opening extends EventTarget {
  #key = new URLSearchParams(location.search).get("node") ?? "";
  #position = 1;
  /** Nodes made since the data was loaded. Their changes are all there is to know. @type {Set<string>} */
  #born = new Set();
  #notes = store.notes;
  #announced = "";
  /** False when the open node only stands in for one that is gone. */
  isChosen = true;

  /** Until then, the sheet has no lines or columns to work out. */
  isStarted = false;

  start() {
    this.isStarted = true;
    store.onChanges((changes) => {
      this.#forgetAfterReload();
      for (const change of changes)
        if (change.kind === "node" && change.action === "create") this.#born.add(change.key);
    });
    store.watch(() => this.#settle());
  }

  /** The one that was chosen or, if that is gone, the one in its place. */
  get node() {
    const nodes = store.records.all("node");
    return store.records.get("node", this.#key) ?? nodes[this.#position - 1] ?? nodes.at(-1);
  }

  get isLoaded() {
    const { node } = this;
    return !node || this.has(node);
  }

  /**
   * Whether this page holds all that is in a node.
   * @param {import("../core/records.js").Item} node
   */
  has(node) {
    this.#forgetAfterReload();
    return typeof node.id === "string" || this.#born.has(node.key) || store.notes.nodes.includes(node.key);
  }

  /** @param {string} key */
  open(key) {
    document.dispatchEvent(new Event("guideword:commit"));
    this.#key = key;
    this.isChosen = true;
    this.#settle();
  }

  #forgetAfterReload() {
    if (this.#notes !== store.notes) this.#born.clear();
    this.#notes = store.notes;
  }

  #settle() {
    const { node, isLoaded } = this;
    const state = `${node?.key} ${isLoaded}`;
    this.#position = node?.position ?? 1;
    if (state === this.#announced) return;
    this.#announced = state;
    if (node?.key !== this.#key) this.isChosen = false;
    if (node) {
      this.#key = node.key;
      history.replaceState(null, "", `?node=${node.key}`);
      const near = [0, 1, 2, -1].flatMap((step) => store.records.all("node")[node.position - 1 + step] ?? []);
      const wanted = new Set([...near.map((each) => each.key), ...store.query.nodes.split(",")]);
      store.query.nodes = [...wanted].slice(0, MOST_LOADED).join(",");
      const lacking = near.some(
        ({ id, key }) => id !== key && !this.#born.has(key) && !store.notes.nodes.includes(key),
      );
      if (!isLoaded) store.reload().catch(store.reloadSoon);
      else if (lacking) setTimeout(store.reloadSoon, 600);
    }
    this.dispatchEvent(new Event("open"));
  }
}

export const opening = new Opening();
