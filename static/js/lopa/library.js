// The study's libraries: the shipped entries, with the team's own laid over them.
import { store } from "../core/store.js";

/** @typedef {{key: string, item?: import("../grid/types.js").Item, shipped?: any} & Record<string, any>} Entry */

/** See `_terms` in lopa/views/loaders.py. */
export const terms = () => store.notes.lopa;

/**
 * A shipped word in the reader's language, or the team's own as it is.
 * @param {string} [text]
 * @returns {string}
 */
export const libraryWord = (text = "") => (Object.hasOwn(terms().words, text) ? terms().words[text] : text);

/**
 * Hidden ones too.
 * @param {string} library "events" or "layers"
 * @returns {Entry[]}
 */
export function entriesOf(library) {
  const entries = new Map();
  for (const shipped of terms().shipped) {
    if (shipped.library === library)
      entries.set(shipped.code, { ...shipped, key: `${library}-${shipped.code}`, shipped });
  }
  for (const item of store.records.where("library_entry", "library", library)) {
    const code = item.code || item.key;
    entries.set(code, { ...item, code, item, shipped: entries.get(code)?.shipped });
  }
  return [...entries.values()];
}

/** @param {string} library */
export const offered = (library) => entriesOf(library).filter((entry) => !entry.hidden);
