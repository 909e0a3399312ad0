// The drawing beside the worksheet. The viewer is fetched only when the panel first opens.
import { addCommands } from "../core/commands.js";
import { config } from "../core/config.js";
import { button, h, one } from "../core/dom.js";
import { recall, remember } from "../core/storage.js";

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
  });
  const follow = () => board.follow(opening.node?.key ?? "");
  const panel = h("div", { class: "drawing-panel", hidden: true });
  panel.append(resizer(panel), board.element);
  worksheet.beside.append(panel);
  opening.addEventListener("open", () => panel.hidden || follow());
  return { panel, follow };
}

/** @param {Worksheet} worksheet */
export default function extend(worksheet) {
  if (config.role === "guest") return;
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
