// One of the two libraries. Editing a shipped entry makes the study's own copy of it.
import "../core/study.js";
import { addCommands } from "../core/commands.js";
import { canEdit, config } from "../core/config.js";
import { ask, toast } from "../core/dialogs.js";
import { h, one, select } from "../core/dom.js";
import { written } from "../core/numbers.js";
import { deleting, store, updating } from "../core/store.js";
import { format, newKey } from "../core/text.js";
import { checkColumn, choiceColumn, numberColumn, textColumn } from "../grid/columns.js";
import { Grid } from "../grid/grid.js";
import { showToolbar } from "../grid/toolbar.js";
import { entriesOf, libraryWord, terms } from "./library.js";

/** @typedef {import("../grid/types.js").Line} Line */

const kind = "library_entry";
const { library } = config;
let spareKey = newKey();

/** @type {(key: string, start: Record<string, any>) => Line["set"]} */
const creating = (key, start) => (values) => [{ op: "create", kind, key, values: { ...start, ...values } }];

/** @returns {Line[]} */
function lines() {
  if (store.records.get(kind, spareKey)) spareKey = newKey();
  const entries = entriesOf(library).map((entry) => {
    const { key, item, shipped } = entry;
    /** @type {Line["set"]} */
    const set = item ? (values) => [updating(item, values)] : creating(key, shipped);
    const shown = { ...entry, $kind: kind, id: key, name: libraryWord(entry.name), source: libraryWord(entry.source) };
    return { key, item: shown, own: item, shipped, set };
  });
  return canEdit ? [...entries, { key: spareKey, ghost: true, set: creating(spareKey, { library }) }] : entries;
}

function columns() {
  const of = (/** @type {Line} */ line) => (line.ghost ? undefined : line);
  const value = numberColumn("value", library === "events" ? gettext("Rate") : gettext("PFD"), {
    of,
    width: 7.5,
    more: ({ item, shipped }) =>
      shipped && shipped.value !== item?.value
        ? { hint: format(gettext("was %(value)s"), { value: written(shipped.value) }) }
        : {},
  });
  const particular =
    library === "events"
      ? [
          choiceColumn("unit", gettext("Unit"), () => Object.entries(terms().units), { of, width: 10 }),
          checkColumn("control_system", gettext("Control system fails"), { of, width: 8.9 }),
        ]
      : [choiceColumn("layer_type", gettext("Type of layer"), () => terms().layerTypes, { of, width: 16 })];
  return [
    textColumn("name", gettext("Description"), {
      width: 28,
      more: () => ({ placeholder: gettext("Type an entry of your own") }),
    }),
    value,
    ...particular,
    textColumn("source", gettext("Source"), {
      of,
      width: 28,
      more: ({ item }) => (item?.source ? {} : { warning: gettext("Say where this value comes from") }),
    }),
    checkColumn("hidden", gettext("Not offered"), { of, width: 7 }),
  ];
}

const grid = new Grid(one("#sheet"), { id: `library-${library}`, lines, columns });

function remove() {
  if (grid.line?.own) store.edit([deleting(grid.line.own)]);
  else if (grid.line?.shipped) toast(gettext("A shipped entry stays. Tick “Not offered” to hide it."));
}

async function copy() {
  const source = select(config.otherStudies, "");
  const question = h("label", {}, gettext("Take the changed and added entries of"), source);
  if (!(await ask(gettext("Copy from another study…"), question, [[gettext("Copy"), true]]))) return;
  store.edit([{ op: "copy_lopa_libraries", values: { source: Number(source.value) } }]);
}

const common = /** @type {const} */ ({ group: "LOPA", place: "bar", writes: true });
addCommands({
  ...common,
  keys: "Ctrl+Delete",
  label: gettext("Delete or restore the entry"),
  notWhileTyping: true,
  run: remove,
});
if (config.otherStudies.length) addCommands({ ...common, label: gettext("Copy from another study…"), run: copy });
showToolbar(grid);
