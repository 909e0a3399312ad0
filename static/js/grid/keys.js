// The keys of a spreadsheet.
import { addCommands, keysOf } from "../core/commands.js";
import { clearSelection, fillDown } from "./filling.js";
import { NARROW } from "./layout.js";

/** @typedef {import("./grid.js").Grid} Grid */

const LINES_A_PAGE = 10;

const group = gettext("In a sheet");
addCommands(
  { group, keys: "← ↑ → ↓", label: gettext("Move; with Shift, select") },
  { group, keys: "Tab", label: gettext("Next cell to fill in") },
  { group, keys: "Enter", label: gettext("Down; in a list, add another") },
  { group, keys: "F2", label: gettext("Change the text (typing replaces it)"), writes: true },
  { group, keys: "Alt+Enter", label: gettext("New line in the cell"), writes: true },
  { group, keys: "Esc", label: gettext("Cancel the typing"), writes: true },
  { group, keys: gettext("Space"), label: gettext("Open, tick or choose") },
  { group, keys: "Delete", label: gettext("Clear the cells"), writes: true },
  { group, keys: "Ctrl+Enter", label: gettext("Put the typing in every selected cell"), writes: true },
  { group, keys: "Ctrl+D", label: gettext("Fill down, with several lines selected"), writes: true },
  { group, keys: "Ctrl+C / Ctrl+V", label: gettext("Copy and paste, with Excel too") },
  { group, keys: "Esc, Tab", label: gettext("Leave the sheet") },
);

/**
 * @param {Grid} grid
 * @param {string} keys
 * @returns {boolean} whether the key was used
 */
function whileTyping(grid, keys) {
  const { editor, cursor } = grid;
  const { element, suggestions, editing } = editor;
  const isList = !!grid.cellAt(cursor.line, cursor.column).entries && !grid.column?.beside;
  const step = (/** @type {1 | -1} */ by) => {
    suggestions.step(by);
    grid.moved();
  };
  if (editor.aid?.press(keys)) return true;
  // Typing goes on after a word that was picked from the list.
  if (suggestions.chosen?.insert && /^(Enter|ArrowRight|Space|[,.;])$/.test(keys)) {
    return editor.insertChosen() && /^(Enter|ArrowRight)$/.test(keys);
  }
  // Text typed over a cell is undone as a whole: the browser's own undo would leave a blank to be saved.
  if (keys === "Escape" || (keys === "Ctrl+Z" && !editing?.inPlace)) editor.cancel();
  else if (keys === "Alt+Enter" || keys === "Shift+Enter") document.execCommand("insertText", false, "\n");
  else if (keys === "Ctrl+Enter") editor.commit(true);
  else if (keys === "F2" && suggestions.chosen && !editing?.target.cell.choices) editor.editChosen();
  else if (keys === "F2") Object.assign(editing ?? {}, { inPlace: !editing?.inPlace });
  else if (suggestions.list.length && keys === "ArrowDown") step(1);
  else if (suggestions.chosen && keys === "ArrowUp") step(-1);
  else if (keys === "Enter" && isList) {
    const adds = !cursor.entry;
    if (!editor.commit() && adds) cursor.enter(1);
    cursor.entry = "";
  } else {
    const caretMoves =
      editing?.inPlace ||
      (keys === "ArrowRight" && element.selectionEnd < element.value.length) ||
      (keys === "ArrowLeft" && grid.columns[cursor.column].width >= NARROW);
    if (!/^(Shift\+)?Tab$|^Enter$/.test(keys) && (!keys.startsWith("Arrow") || caretMoves)) return false;
    editor.commit();
    if (!isList || !/^Arrow(Up|Down)$/.test(keys)) return atRest(grid, keys);
    // Someone who is filling a column goes on adding, and does not type over the next line's entries.
    cursor.put(cursor.line, cursor.column);
    cursor.enter(keys === "ArrowDown" ? 1 : -1);
  }
  return true;
}

/**
 * @param {Grid} grid
 * @param {string} keys
 * @returns {boolean} whether the key was used
 */
function atRest(grid, keys) {
  const { cursor, editor } = grid;
  const { line, column } = cursor;
  const extend = keys.includes("Shift+");
  const [last, rightmost] = [grid.lines.length - 1, grid.columns.length - 1];
  const to = (/** @type {number} */ l, /** @type {number} */ c) => () => cursor.put(l, c, { extend });
  /** @type {Record<string, () => void>} */
  const actions = {
    ArrowUp: () => cursor.step(-1, extend),
    ArrowDown: () => cursor.step(1, extend),
    ArrowLeft: to(line, column - 1),
    ArrowRight: to(line, column + 1),
    Home: to(line, 0),
    End: to(line, rightmost),
    PageUp: to(line - LINES_A_PAGE, column),
    PageDown: to(line + LINES_A_PAGE, column),
    "Ctrl+ArrowUp": to(0, column),
    "Ctrl+ArrowDown": to(last, column),
    "Ctrl+ArrowLeft": to(line, 0),
    "Ctrl+ArrowRight": to(line, rightmost),
    "Ctrl+Home": to(0, 0),
    "Ctrl+End": to(last, rightmost),
    "Ctrl+A": () => {
      cursor.put(last, rightmost);
      cursor.put(0, 0, { extend: true });
    },
    Tab: () => cursor.tab(extend ? -1 : 1),
    Enter: () => cursor.enter(extend ? -1 : 1),
    F2: () => editor.open(),
    Space: () => grid.activate(),
    Delete: () => clearSelection(grid),
    // One Backspace too many must not empty a list.
    Backspace: () => (cursor.corner ? clearSelection(grid) : grid.write(grid.target(false), "")),
    Escape: () => cursor.put(line, column),
  };
  // On one line, the key is the page's: the worksheet duplicates with it.
  if (grid.editable && cursor.corner && cursor.corner.line !== line) actions["Ctrl+D"] = () => fillDown(grid);
  const action = actions[keys.replace("Shift+", "")];
  action?.();
  return !!action;
}

/** @param {Grid} grid */
export function listenForKeys(grid) {
  let leaving = false;
  grid.editor.element.addEventListener("keydown", (event) => {
    if (event.isComposing || event.keyCode === 229 || event.key === "Shift" || !grid.lines.length) return;
    // On a Mac, Option+Enter is no command either.
    const keys = event.altKey && event.key === "Enter" ? "Alt+Enter" : keysOf(event);
    grid.holding.isInUse = true;
    const leaves = leaving && event.key === "Tab";
    leaving = keys === "Escape" && !grid.editor.editing;
    if (!leaves && (grid.editor.editing ? whileTyping : atRest)(grid, keys)) event.preventDefault();
  });
}
