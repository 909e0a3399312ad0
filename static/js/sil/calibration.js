// A study has no calibration record until someone first changes the defaults.
import "../core/study.js";
import { addCommands } from "../core/commands.js";
import { canEdit, config } from "../core/config.js";
import { toast } from "../core/dialogs.js";
import { one } from "../core/dom.js";
import { writtenInFull } from "../core/numbers.js";
import { store } from "../core/store.js";
import { format } from "../core/text.js";
import { Grid } from "../grid/grid.js";
import { showToolbar } from "../grid/toolbar.js";
import { singleRecord } from "./single.js";

/** @typedef {import("../grid/types.js").Column} Column */
/** @typedef {import("../grid/types.js").Line} Line */

const PLACES = [0, 1, 2, 3];
const PARAMETERS = Object.keys(config.defaults);
const editable = () => canEdit && config.role === "facilitator";
const { record, set } = singleRecord("calibration", (field) => {
  if (field.type === "radio") field.checked = field.value === "summed";
  else field.value = "";
});

/**
 * The upper end of each category.
 * @param {string} parameter
 * @returns {(number | string)[]}
 */
function ends(parameter) {
  const { limits, top } = { ...config.defaults[parameter], ...record()?.[parameter] };
  return [...limits, top];
}

/** @type {(parameter: string, place: number) => string} */
const cellName = (parameter, place) => `${parameter}/end${place}`;

/**
 * Raising a whole scale puts it out of order on the way. So what was refused in the same line is sent again.
 * @param {number} place
 * @returns {Column}
 */
function endColumn(place) {
  /** @type {Column["cell"]} */
  const cell = ({ key }) => {
    const values = ends(key);
    if (place >= values.length) return {};
    const write = (/** @type {string} */ text) => {
      const typed = values.map((value, at) =>
        at === place ? text : (store.problems.get(cellName(key, at))?.typed ?? value),
      );
      return set({ [key]: { limits: typed.slice(0, -1), top: typed.at(-1) } });
    };
    const category = config.categories[key][place].replace("_", "");
    const hint = place === values.length - 1 ? format(gettext("%(category)s, top of scale"), { category }) : category;
    return { text: writtenInFull(values[place]), hint, write };
  };
  return {
    id: `end${place}`,
    label: String(place + 1),
    group: gettext("Upper limit of each category"),
    width: 9,
    className: "number",
    cell,
  };
}

function dismissSettled() {
  for (const parameter of PARAMETERS) {
    for (const [place, value] of ends(parameter).entries()) {
      const typed = store.problems.get(cellName(parameter, place))?.typed;
      if (typed && Number(typed.replace(",", ".")) === value) store.dismiss(cellName(parameter, place));
    }
  }
}

function restoreDefaults() {
  if (record()) store.edit(set(config.defaults));
  toast(gettext("The limits are the defaults. Ctrl+Z takes a change back."));
}

const grid = new Grid(one("#sheet"), {
  id: "calibration",
  editable,
  lines: () => PARAMETERS.map((key) => ({ key, set })),
  columns: () => [
    {
      id: "parameter",
      label: pgettext("SIL", "Parameter"),
      width: 11,
      cell: ({ key }) => ({ text: config.parameters[key] }),
    },
    ...PLACES.map(endColumn),
  ],
});
grid.cursor.put(0, 1);
if (editable()) {
  addCommands({
    group: gettext("Lines"),
    label: gettext("Restore the default limits"),
    place: "bar",
    run: restoreDefaults,
  });
}
store.watch(dismissSettled);
showToolbar();
grid.focus();
