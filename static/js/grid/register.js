// A sheet with one line for each record of a kind, and a blank line to add another.
import { addCommands } from "../core/commands.js";
import { canEdit, config } from "../core/config.js";
import { toast } from "../core/dialogs.js";
import { deleting, moving, store, updating } from "../core/store.js";
import { newKey } from "../core/text.js";
import { Grid } from "./grid.js";

/** @typedef {import("./types.js").Column} Column */
/** @typedef {import("./types.js").Item} Item */
/** @typedef {import("./types.js").Line} Line */

/**
 * @typedef {object} Register
 * @property {string} kind
 * @property {() => Column[]} columns
 * @property {string} [id] the kind, by default
 * @property {() => Item[]} [records] all of the kind, by default
 * @property {{column: string, prompt: string, values?: () => Record<string, any>}} [adding]
 *   the column that starts a new record, the words shown there, and its other values (references by key)
 * @property {() => boolean} [editable]
 * @property {boolean} [fixedLines] lines can be neither deleted nor moved
 */

/**
 * @param {Item} item
 * @returns {Line}
 */
export function lineOf(item) {
  return { key: item.key, item, set: (values) => [updating(item, values)] };
}

/**
 * @param {HTMLElement} element
 * @param {Register} register
 */
export function registerGrid(element, register) {
  const { kind, columns, id = kind, records, adding, editable = () => canEdit } = register;
  let spareKey = newKey();

  /** @returns {Line} */
  function blankLine() {
    if (store.records.get(kind, spareKey)) spareKey = newKey();
    // A record that was refused keeps its line, with what was typed.
    const refused = [...store.problems.values()].find(({ step }) => step.op === "create" && step.kind === kind);
    const key = refused?.step.key ?? spareKey;
    return {
      key,
      ghost: true,
      set: (values) => [{ op: "create", kind, key, values: { ...adding?.values?.(), ...values } }],
    };
  }

  /** @type {(column: Column) => Column} */
  const withBlankLine = (column) => ({
    ...column,
    cell(line) {
      if (!line.ghost) return column.cell(line);
      return column.id === adding?.column ? { ...column.cell(line), placeholder: adding.prompt } : {};
    },
  });

  const grid = new Grid(element, {
    id,
    editable,
    columns: () => columns().map(withBlankLine),
    lines: () => [
      ...(records?.() ?? store.records.all(kind)).map(lineOf),
      ...(adding && editable() ? [blankLine()] : []),
    ],
  });
  const query = new URLSearchParams(location.search);
  const isLinked = grid.goTo(query.get("at") ?? "", query.get("column") || adding?.column);
  if (!isLinked && adding) grid.cursor.put(0, grid.columnIndex(adding.column));
  if (!register.fixedLines) addRegisterCommands(config.kinds[kind].ordered);
  return grid;
}

/** The selected lines of the sheet that has the focus. */
function selectedLines() {
  const grid = Grid.active;
  if (!grid) return [];
  const { top, bottom } = grid.cursor.range();
  return grid.lines.slice(top, bottom + 1);
}

export const selectedItems = () => selectedLines().flatMap((line) => line.item ?? []);

const added = new Set();

/** @param {boolean} ordered */
function addRegisterCommands(ordered) {
  const common = { group: gettext("Lines"), writes: true };
  const remove = () => {
    const steps = selectedLines().flatMap((line) => line.remove?.() ?? (line.item ? deleting(line.item) : []));
    if (!steps.length) return;
    store.edit(steps);
    Grid.active?.cursor.put(Grid.active.cursor.range().top, Grid.active.cursor.column);
    toast(gettext("Deleted. Ctrl+Z brings it back."));
  };
  const move = (/** @type {1 | -1} */ by) => () => {
    const item = Grid.active?.line?.item;
    if (item && config.kinds[item.$kind].ordered) store.edit(moving(item, by));
  };
  /** @type {import("../core/commands.js").Command[]} */
  const wanted = [
    {
      ...common,
      keys: "Ctrl+Delete",
      label: gettext("Delete the line"),
      place: "bar",
      notWhileTyping: true,
      run: remove,
    },
    { ...common, keys: "Alt+ArrowUp", label: gettext("Move up"), short: "↑", place: "bar", run: move(-1) },
    { ...common, keys: "Alt+ArrowDown", label: gettext("Move down"), short: "↓", place: "bar", run: move(1) },
  ];
  for (const command of wanted.slice(0, ordered ? 3 : 1)) {
    if (!added.has(command.keys)) addCommands(command);
    added.add(command.keys);
  }
}
