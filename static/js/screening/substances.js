import "../core/study.js";
import { one } from "../core/dom.js";
import { store, updating } from "../core/store.js";
import { numberColumn, textColumn } from "../grid/columns.js";
import { registerGrid } from "../grid/register.js";
import { showToolbar } from "../grid/toolbar.js";
import { identify } from "./library.js";
import { identityOf, LABELS, PROPERTIES, sourceOf } from "./words.js";

/** One question at a time, even when a list is pasted. @type {Promise<unknown>} */
let lookUps = Promise.resolve();

/**
 * The name is saved at once, and the look-up follows.
 * @param {import("../grid/types.js").Line} line
 * @param {string} name
 */
function rename(line, name) {
  const lookUp = async () => {
    const found = await identify(name);
    const substance = store.records.get("substance", line.key);
    if (found?.cas && substance && !substance.cas) store.edit([updating(substance, found)]);
  };
  if (name && !line.item?.cas) lookUps = lookUps.then(lookUp);
  return line.set({ name });
}

const grid = registerGrid(one("#sheet"), {
  kind: "substance",
  adding: { column: "name", prompt: gettext("Type a name or a CAS number") },
  columns: () => [
    textColumn("name", LABELS.substance, { width: 16, more: (line) => ({ write: (name) => rename(line, name) }) }),
    textColumn("cas", gettext("CAS number"), { width: 11, more: ({ item }) => ({ hint: identityOf(item) }) }),
    ...PROPERTIES.map((name) =>
      numberColumn(name, LABELS[name], { width: 12, more: ({ item }) => ({ hint: sourceOf(item, name) }) }),
    ),
  ],
});
showToolbar(grid);
