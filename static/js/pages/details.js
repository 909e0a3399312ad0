// The study's extra columns. The other details are bound fields.
import "../core/study.js";
import { one } from "../core/dom.js";
import { store, updating } from "../core/store.js";
import { Grid } from "../grid/grid.js";

/** @param {string[]} names */
const having = (names) => [updating(store.study, { extra_columns: names })];

function cell() {
  /** @type {string[]} */
  const names = store.study.extra_columns;
  // Rows keep their texts under the column's name, so a name is added or removed, never changed.
  const entries = names.map((name) => ({
    key: encodeURIComponent(name),
    text: name,
    write: (/** @type {string} */ text) => having(text ? [...names, text] : names.filter((each) => each !== name)),
  }));
  return { entries, write: (/** @type {string} */ text) => having([...names, text]) };
}

new Grid(one("#extra-columns"), {
  id: "extra-columns",
  lines: () => [{ key: "study", set: () => [] }],
  columns: () => [{ id: "extra_columns", label: gettext("Name"), width: 20, cell }],
});
Grid.active = undefined;
