// The menu of a right click. It shows the key of each command, so that the mouse teaches the keyboard.
import { commandButton, commands, shownKeys } from "../core/commands.js";
import { toast } from "../core/dialogs.js";
import { all, h } from "../core/dom.js";
import { format } from "../core/text.js";
import { pasteText } from "./clipboard.js";
import { clearSelection } from "./filling.js";

/** @typedef {import("../core/commands.js").Command} Command */
/** @typedef {import("./grid.js").Grid} Grid */

/**
 * @param {Grid} grid
 * @returns {Command[]}
 */
function clipboardCommands(grid) {
  // A page may read the clipboard only over HTTPS, and with leave.
  const paste = async () => {
    const text = await navigator.clipboard?.readText().catch(() => undefined);
    if (text === undefined) toast(format(gettext("Press %(keys)s to paste."), { keys: shownKeys("Ctrl+V") }));
    else pasteText(grid, text);
  };
  return [
    { keys: "Ctrl+X", label: gettext("Cut"), writes: true, run: () => document.execCommand("cut") },
    { keys: "Ctrl+C", label: gettext("Copy"), run: () => document.execCommand("copy") },
    { keys: "Ctrl+V", label: gettext("Paste"), writes: true, run: paste },
    { keys: "Delete", label: gettext("Clear the cells"), writes: true, run: () => clearSelection(grid) },
  ]
    .filter(({ writes }) => grid.editable || !writes)
    .map((command) => ({ ...command, group: "" }));
}

/**
 * @param {Grid} grid
 * @param {{x: number, y: number}} point
 */
export function openContextMenu(grid, { x, y }) {
  const offered = commands.filter((each) => each.applies?.() ?? (each.keys && each.place && each.place !== "node"));
  const groups = Map.groupBy([...clipboardCommands(grid), ...offered], (command) => command.group);
  groups.delete(gettext("Anywhere"));
  const items = [...groups.values()].flatMap((group, index) => [
    index > 0 && h("hr"),
    ...group.map((command) => commandButton(command, true)),
  ]);
  const list = h("div", { role: "menu", tabindex: -1 }, items);
  const menu = h("div", { class: "menu context" }, list);
  const buttons = all("button", list);
  for (const each of buttons) each.role = "menuitem";
  const close = () => {
    menu.removeEventListener("focusout", left);
    menu.remove();
    grid.focus();
  };
  const left = (/** @type {FocusEvent} */ event) => menu.contains(/** @type {Node} */ (event.relatedTarget)) || close();
  menu.addEventListener("focusout", left);
  // The sheet has the focus again before the command runs.
  menu.addEventListener("click", close, { capture: true });
  menu.addEventListener("contextmenu", (event) => event.preventDefault());
  menu.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.altKey ? "" : event.key];
    const at = buttons.indexOf(/** @type {HTMLElement} */ (event.target));
    if (step) buttons.at((Math.max(at, step < 0 ? 0 : -1) + step) % buttons.length)?.focus();
    else if (!["Enter", " ", "Shift", "Alt", "Control", "Meta"].includes(event.key)) close();
    if (step || event.key === "Tab") event.preventDefault();
  });
  document.body.append(menu);
  menu.style.left = `${Math.max(0, Math.min(x, innerWidth - list.offsetWidth - 8))}px`;
  menu.style.top = `${Math.max(0, Math.min(y, innerHeight - list.offsetHeight - 8))}px`;
  list.focus();
}
