// A long register loads one page of records. Of the others it has the names, in `notes`, to find what is typed.
import { store } from "../core/store.js";

/** @typedef {import("../core/records.js").Item} Item */

/**
 * The records that are loaded, and then the named ones that are not.
 * @param {"safeguard" | "device"} kind
 * @returns {Item[]}
 */
export function everyKnown(kind) {
  /** @type {Item[]} */
  const named = store.notes.named?.[kind] ?? [];
  return [...store.records.all(kind), ...named.filter((each) => !store.records.get(kind, each.key))];
}

store.onChanges((changes) => {
  const isOutdated = changes.some(
    ({ kind, key, derived }) =>
      !derived && store.notes.named?.[kind]?.some((/** @type {Item} */ each) => each.key === key),
  );
  if (isOutdated) store.reloadSoon();
});
