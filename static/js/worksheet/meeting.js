// Following the facilitator, and the projector view.
import { addCommands } from "../core/commands.js";
import { config } from "../core/config.js";
import { toast } from "../core/dialogs.js";
import { button, one } from "../core/dom.js";
import { numberOf } from "../core/numbering.js";
import { presence } from "../core/presence.js";
import { opening } from "./opening.js";

/** @typedef {import("./page.js").Worksheet} Worksheet */

/**
 * A switch with its key and its button, which this tab keeps across a reload.
 * @param {string} name
 * @param {string} label
 * @param {string} keys
 * @param {(on: boolean) => void} apply
 */
function addSwitch(name, label, keys, apply) {
  const stored = `guideword-${name}-${config.study}`;
  const state = { on: false, set };
  const element = button(label, () => set(!state.on), {
    id: name,
    title: keys,
    onmousedown: (/** @type {Event} */ event) => event.preventDefault(),
  });
  /** @param {boolean} on */
  function set(on) {
    state.on = on;
    element.ariaPressed = String(on);
    try {
      sessionStorage[stored] = on ? "on" : "";
    } catch {}
    apply(on);
  }
  addCommands({ group: gettext("Meeting"), keys, label, run: () => set(!state.on) });
  one("#toolbar .spacer").after(element);
  try {
    set(sessionStorage[stored] === "on" || new URLSearchParams(location.search).has(name));
  } catch {
    set(false);
  }
  return state;
}

/** @param {Worksheet} worksheet */
export function addMeetingTools(worksheet) {
  const { grid } = worksheet;
  let followed = "";

  function catchUp() {
    const { node, keys = [], column } = presence.leader()?.place ?? {};
    const place = JSON.stringify([node, keys, column]);
    // Someone who is typing is not taken away from their cell.
    if (!node || place === followed || grid.editor.editing) return;
    const shown = grid.columnIndex(column) >= 0 ? column : undefined;
    followed = worksheet.goTo(node, keys, shown) && grid.line?.keys.includes(keys[0]) ? place : "";
  }

  addSwitch("projector", gettext("Projector"), "Alt+J", (on) => {
    document.documentElement.classList.toggle("projector", on);
    grid.refresh();
    grid.moved();
  });
  const follow = addSwitch("follow", gettext("Follow the facilitator"), "Alt+G", (on) => {
    followed = "";
    presence.moveTo({ follows: on });
    if (on) catchUp();
  });
  // The room must see which deviation it is on, wherever the sheet has scrolled.
  const current = one("#current-deviation");
  grid.addEventListener("move", () => {
    const { deviation, isFlat } = grid.line ?? /** @type {Record<string, any>} */ ({});
    const text = deviation?.text && !isFlat ? `${numberOf(deviation)} ${deviation.text}` : "";
    if (current.textContent !== text) current.textContent = text;
  });
  one("#follow").addEventListener("click", () => {
    if (follow.on && !presence.leader()) toast(gettext("No other facilitator is in the worksheet yet."));
  });
  presence.addEventListener("update", () => follow.on && catchUp());
  opening.addEventListener("open", () => presence.moveTo({ node: opening.node?.key }));
  return { changed: () => follow.on && catchUp() };
}
