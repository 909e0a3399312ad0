import "../core/study.js";
import { addCommands } from "../core/commands.js";
import { toast } from "../core/dialogs.js";
import { one } from "../core/dom.js";
import { store, updating } from "../core/store.js";
import { fold, format } from "../core/text.js";
import { numberColumn, textColumn } from "../grid/columns.js";
import { registerGrid } from "../grid/register.js";
import { showToolbar } from "../grid/toolbar.js";
import { identify } from "./library.js";
import { identityOf, LABELS, PROPERTIES, sourceOf } from "./words.js";

/** One question at a time, even when a list is pasted. @type {Promise<unknown>} */
let lookUps = Promise.resolve();

/**
 * The name is saved at once, and the look-up follows. The server sets aside the data of another name.
 * @param {import("../grid/types.js").Line} line
 * @param {string} name
 */
function rename(line, name) {
  const lookUp = async () => {
    const found = await identify(name);
    const substance = store.records.get("substance", line.key);
    if (found?.cas && substance?.name === name) store.edit([updating(substance, found)]);
  };
  if (name && !line.item?.cas && fold(name) !== fold(line.item?.name ?? "")) lookUps = lookUps.then(lookUp);
  return line.set({ name });
}

/** @param {import("../grid/types.js").Item | undefined} substance */
function lapseOf(substance) {
  const name = substance?.set_aside?.name;
  return name && format(gettext("The data of “%(name)s” are set aside."), { name });
}

function keepData() {
  const substance = grid.line?.item;
  if (!substance?.set_aside?.name) return toast(gettext("This substance has no data set aside."));
  const data = ["cas", ...PROPERTIES].map((name) => [name, substance.set_aside[name]]);
  store.edit([updating(substance, Object.fromEntries(data))]);
}

const grid = registerGrid(one("#sheet"), {
  kind: "substance",
  adding: { column: "name", prompt: gettext("Type a name or a CAS number") },
  columns: () => [
    textColumn("name", LABELS.substance, {
      width: 16,
      more: (line) => ({ write: (name) => rename(line, name), warning: lapseOf(line.item) }),
    }),
    textColumn("cas", gettext("CAS number"), { width: 11, more: ({ item }) => ({ hint: identityOf(item) }) }),
    ...PROPERTIES.map((name) =>
      numberColumn(name, LABELS[name], { width: 12, more: ({ item }) => ({ hint: sourceOf(item, name) }) }),
    ),
  ],
});
addCommands({
  group: gettext("Lines"),
  label: gettext("Same substance: keep its data"),
  place: "bar",
  writes: true,
  run: keepData,
});
showToolbar(grid);
