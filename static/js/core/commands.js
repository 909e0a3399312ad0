// Everything that a key can do. The shortcut list and the menus are drawn from here.
import { canEdit } from "./config.js";
import { openDialog } from "./dialogs.js";
import { button, h } from "./dom.js";

/**
 * @typedef {object} Command
 * @property {string} label
 * @property {string} group a heading in the shortcut list
 * @property {string} [keys] such as "Alt+C", "Ctrl+Shift+Z" or "Alt+ArrowUp"
 * @property {() => unknown} [run] absent for a key that is only described here
 * @property {boolean} [writes] left out for people who cannot edit
 * @property {boolean} [notWhileTyping] the key has its own meaning in a text
 * @property {"bar" | "menu" | "node"} [place] where its button goes
 * @property {() => boolean} [applies] whether a right click offers it now. By default it does if it has a key and a button
 * @property {() => void} [prepare] runs before the text that is being typed is saved
 * @property {boolean} [isSheetKey] the sheet itself handles its keys
 * @property {string} [short] its label in the tool bar
 */

// On a Mac, Option types accents and Command does what Ctrl does elsewhere.
export const IS_MAC = /Mac|iPad/.test(navigator.platform);
// With Control, these switch desktops. They type no accent, so Option serves.
const TAKEN_ON_A_MAC = /Arrow(Up|Down)$/;
/** @type {Record<string, string>} */
const SHOWN_AS = { ArrowUp: "↑", ArrowDown: "↓", PageUp: "PgUp", PageDown: "PgDn", Delete: "Del" };

/** @type {Command[]} */
export const commands = [];

/** @param {...Command} more */
export function addCommands(...more) {
  commands.push(...more.filter((command) => canEdit || !command.writes));
}

/** @param {Command} command */
export function run(command) {
  command.prepare?.();
  // Text that is being typed is saved first.
  document.dispatchEvent(new Event("guideword:commit"));
  command.run?.();
}

/** @param {KeyboardEvent} event */
export function keysOf(event) {
  const macAlt = event.ctrlKey || (event.altKey && TAKEN_ON_A_MAC.test(event.key));
  const [ctrl, alt] = IS_MAC ? [event.metaKey, macAlt] : [event.ctrlKey, event.altKey];
  // On a keyboard with no Latin letters, the key's place names it.
  const character = /^[!-~]$/.test(event.key) ? event.key.toUpperCase() : event.code?.replace(/^Key/, "");
  const key = event.key?.length > 1 ? event.key : character;
  return [ctrl && "Ctrl", alt && "Alt", event.shiftKey && "Shift", key].filter(Boolean).join("+");
}

/** @param {string} keys */
export function shownKeys(keys) {
  const names = { ...SHOWN_AS, ...(IS_MAC && { Ctrl: "⌘", Alt: TAKEN_ON_A_MAC.test(keys) ? "⌥" : "⌃" }) };
  return keys.replace(/\w+/g, (name) => /** @type {Record<string, string>} */ (names)[name] ?? name);
}

/**
 * @param {Command} command
 * @param {boolean} [inMenu]
 */
export function commandButton(command, inMenu = false) {
  const keys = command.keys && shownKeys(command.keys);
  const element = button(inMenu ? command.label : (command.short ?? command.label), () => run(command), {
    title: !inMenu && [command.label, keys].filter(Boolean).join(" · "),
    "aria-label": !inMenu && command.short && command.label,
    "data-closes": true,
    // The focus stays in the sheet.
    onmousedown: (/** @type {Event} */ event) => event.preventDefault(),
  });
  if (inMenu && keys) element.append(h("kbd", {}, keys));
  return element;
}

export function showShortcuts() {
  const keyed = commands.filter((command) => command.keys && !command.isSheetKey);
  const sections = [...new Set(keyed.map((command) => command.group))].map((group) => {
    const entries = keyed.filter((command) => command.group === group);
    const lines = entries.flatMap((each) => [
      h("dt", {}, h("kbd", {}, shownKeys(each.keys ?? ""))),
      h("dd", {}, each.label),
    ]);
    return h("section", {}, h("h3", {}, group), h("dl", {}, lines));
  });
  openDialog(
    gettext("Keyboard shortcuts"),
    [h("div", { class: "shortcuts", tabindex: -1, autofocus: true }, sections)],
    "wide",
  );
}

export function listenForCommands() {
  document.addEventListener("keydown", (event) => {
    if (event.defaultPrevented || event.isComposing || document.querySelector("dialog[open]")) return;
    const typing = /** @type {Element} */ (event.target).matches("input, textarea:not(.resting), select");
    const keys = event.key === "?" ? "?" : keysOf(event);
    const command = commands.find(
      (each) => each.keys === keys && each.run && !each.isSheetKey && !(typing && each.notWhileTyping),
    );
    if (!command) return;
    event.preventDefault();
    run(command);
  });
}
