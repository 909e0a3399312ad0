// The drawing beside the worksheet. The viewer is fetched only when the panel first opens.
import { addCommands } from "../core/commands.js";
import { config } from "../core/config.js";
import { toast } from "../core/dialogs.js";
import { button, h, one } from "../core/dom.js";
import { recall, remember } from "../core/storage.js";
import { store } from "../core/store.js";
import { insertingAfter } from "../worksheet/lines.js";
import { searchers } from "../worksheet/search.js";
import { takeStarts } from "./starting.js";
import { completeTag, tagHits } from "./tag-names.js";

/** @typedef {import("../worksheet/page.js").Worksheet} Worksheet */

// As shares of the window.
const [NARROWEST, USUAL, WIDEST, STEP] = [0.2, 0.4, 0.75, 0.05];
const KEYS = "Alt+W";

/** @param {HTMLElement} panel */
function resizer(panel) {
  let share = USUAL;
  const attributes = { class: "panel-edge", role: "separator", tabindex: 0, "aria-orientation": "vertical" };
  const edge = h("div", { ...attributes, "aria-label": gettext("Width of the drawing") });
  const resize = (/** @type {number} */ wanted) => {
    share = Math.min(Math.max(wanted, NARROWEST), WIDEST);
    panel.style.width = `${share * 100}vw`;
    edge.ariaValueNow = String(Math.round(share * 100));
    remember("drawing-width", share);
  };
  edge.onpointerdown = (event) => {
    event.preventDefault();
    edge.setPointerCapture(event.pointerId);
  };
  edge.onpointermove = (event) => {
    if (edge.hasPointerCapture(event.pointerId)) resize(1 - event.clientX / innerWidth);
  };
  edge.onkeydown = ({ key }) => {
    if (key === "ArrowLeft" || key === "ArrowRight") resize(share + (key === "ArrowLeft" ? STEP : -STEP));
  };
  resize(recall("drawing-width") ?? USUAL);
  return edge;
}

/**
 * Begins the typing, on the cursor's line. The team finishes the words.
 * @param {Worksheet} worksheet
 * @param {"cause" | "safeguard"} what
 * @param {string} tag
 */
function start({ grid }, what, tag) {
  const line = /** @type {import("../worksheet/lines.js").WorksheetLine | undefined} */ (grid.line);
  const column = what === "cause" ? "cause" : "safeguards";
  if (!line || !grid.columns.some((each) => each.id === column))
    return toast(gettext("Put the cursor on a line of the worksheet that has this column first."), true);
  const step = what === "cause" && line.cause?.text ? insertingAfter(line, "cause") : undefined;
  if (step) store.edit([step]);
  grid.goTo(step?.key ?? line.key, column);
  grid.focus();
  document.execCommand("insertText", false, `${tag} `);
}

/** @param {Worksheet} worksheet */
async function build(worksheet) {
  const sheet = h("link", { rel: "stylesheet", href: new URL("../../css/drawings.css", import.meta.url) });
  const styled = new Promise((resolve) => sheet.addEventListener("load", resolve));
  document.head.append(sheet);
  const [{ Board, secondScreenLink }] = await Promise.all([import("./board.js"), styled]);
  const { opening } = worksheet;
  const board = new Board({
    picked: (node) => node !== opening.node && opening.open(node.key),
    buttons: [secondScreenLink()],
    recorder: {
      goTo: (row) => worksheet.goTo(row.node, [row.key], row.kind === "row" ? "consequence" : row.kind),
      start: (what, tag) => start(worksheet, what, tag),
    },
  });
  const light = () => board.tags.light(worksheet.grid.line?.keys ?? []);
  const follow = () => {
    board.follow(opening.node?.key ?? "");
    light();
  };
  worksheet.grid.addEventListener("move", light);
  const panel = h("div", { class: "drawing-panel", hidden: true });
  panel.append(resizer(panel), board.element);
  worksheet.beside.append(panel);
  opening.addEventListener("open", () => panel.hidden || follow());
  return { panel, follow };
}

/** @param {Worksheet} worksheet */
export default function extend(worksheet) {
  if (config.role === "guest") return;
  worksheet.addSuggestions((_column, text) => completeTag(text));
  searchers.push(tagHits);
  takeStarts((what, tag) => start(worksheet, what, tag));
  const stored = `drawing-open:${config.study}:${config.born}`;
  /** @type {ReturnType<typeof build> | undefined} */
  let built;
  let isOpen = false;

  async function toggle() {
    isOpen = !isOpen;
    control.ariaPressed = String(isOpen);
    remember(stored, isOpen || null);
    built ??= build(worksheet);
    const { panel, follow } = await built;
    if (!isOpen && panel.contains(document.activeElement)) worksheet.grid.focus();
    panel.hidden = !isOpen;
    if (isOpen) follow();
  }

  // The focus stays in the sheet.
  const onmousedown = (/** @type {Event} */ event) => event.preventDefault();
  const control = button(gettext("Drawing"), toggle, { title: KEYS, "aria-pressed": "false", onmousedown });
  one("#toolbar .spacer").after(control);
  addCommands({ group: gettext("Meeting"), keys: KEYS, label: gettext("Show or hide the drawing"), run: toggle });
  if (recall(stored)) toggle();
}
