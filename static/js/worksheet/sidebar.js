// The list of nodes with their progress, and the heading of the open one.
import { commandButton, commands } from "../core/commands.js";
import { canEdit, config } from "../core/config.js";
import { button, fill, h, one } from "../core/dom.js";
import { numberOf } from "../core/numbering.js";
import { recall, remember } from "../core/storage.js";
import { store } from "../core/store.js";
import { format } from "../core/text.js";
import { sum } from "../grid/layout.js";
import { menu } from "../grid/toolbar.js";
import { DETAILS, openNodeDetails } from "./nodes.js";
import { opening } from "./opening.js";
import { words } from "./words.js";

/** @typedef {import("../grid/types.js").Item} Item */

// In em, with the sheet's scroll bar, and at the smallest type.
const LIST_WIDTH = 12.7;
const PIXELS_AN_EM = 14.4;
// A longer list waits until the sheet has been drawn.
const LONG_LIST = 25;

/** @param {Item} node */
function link(node) {
  const [done, total] = [node.finished_count ?? 0, node.deviation_count ?? 0];
  const title = format(gettext("%(done)s of %(total)s deviations examined"), { done, total });
  return h(
    "a",
    {
      href: `?node=${node.key}`,
      title: node.title,
      "data-node": node.key,
      "aria-current": node === opening.node && "page",
    },
    h("b", {}, numberOf(node)),
    h("span", {}, node.title),
    h(
      "small",
      { title, class: total && done === total ? "finished" : "" },
      h("progress", { max: total || 1, value: done, "aria-label": title }),
      `${done}/${total}`,
    ),
  );
}

/** @param {Item} node */
function heading(node) {
  const filled = Object.entries(DETAILS).filter(([field]) => node[field]);
  const details = filled.map(([field, label]) => h("p", { class: field }, h("small", {}, label), " ", node[field]));
  const prompt = canEdit && !node.design_intent && h("p", { class: "muted prompt" }, gettext("Add the design intent…"));
  return [
    h("h2", {}, h("span", { class: "muted" }, `${words.node} ${numberOf(node)}`), " ", node.title),
    prompt,
    ...details,
  ];
}

/**
 * Folded, the list keeps only the numbers, and leaves its room to the sheet. Until someone chooses, it folds by
 * itself when the columns would be cramped.
 * @param {import("../grid/grid.js").Grid} grid
 */
function foldingButton(grid) {
  const label = gettext("Fold the list");
  const fold = (/** @type {boolean} */ folded) => {
    one("#worksheet").classList.toggle("folded", folded);
    Object.assign(element, { textContent: folded ? "»" : "«", ariaExpanded: String(!folded) });
  };
  const choose = () => {
    remember("sidebar", element.ariaExpanded === "true" ? "folded" : "open");
    fold(element.ariaExpanded === "true");
  };
  const element = button("", choose, {
    class: "quiet",
    title: label,
    "aria-label": label,
  });
  const follow = () => {
    const chosen = recall("sidebar") ?? (recall("folded-sidebar") && "folded");
    const needed = sum(grid.layout.widths(grid.columns, 0)) + LIST_WIDTH;
    fold(chosen ? chosen === "folded" : needed * PIXELS_AN_EM > innerWidth);
  };
  follow();
  opening.addEventListener("open", follow);
  return element;
}

/**
 * @param {import("../grid/grid.js").Grid} grid
 * @param {() => void} newNode
 */
export function showSidebar(grid, newNode) {
  const [list, about, notice] = [one("#nodes"), one("#node-about"), one("#notice")];
  const forNode = commands.filter((command) => command.place === "node").map((each) => commandButton(each, true));
  fill(one("#nodes-title"), h("span", {}, words.nodes), foldingButton(grid));
  if (canEdit) list.after(button(`+ ${words.newNode}`, newNode, { title: "Alt+N" }));
  about.after(menu(words.node, forNode, "right"));
  about.addEventListener("click", () => opening.node && !String(getSelection()) && openNodeDetails(opening.node));
  list.addEventListener("click", (event) => {
    const key = /** @type {Element} */ (event.target).closest("a")?.dataset.node;
    if (!key || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    opening.open(key);
    grid.focus();
  });

  const drawList = () => fill(list, store.records.all("node").map(link));
  const showOpenNode = () => list.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
  const drawLongList = () => {
    drawList();
    showOpenNode();
  };
  let drawn = "";
  const draw = () => {
    const { node, isLoaded } = opening;
    const nodes = store.records.all("node");
    const signature = JSON.stringify([
      node,
      isLoaded,
      nodes.map((n) => [n.key, numberOf(n), n.title, n.finished_count, n.deviation_count]),
    ]);
    if (signature === drawn) return;
    drawn = signature;
    if (nodes.length > LONG_LIST && !list.firstChild) requestAnimationFrame(() => setTimeout(drawLongList));
    else drawList();
    fill(about, node ? heading(node) : []);
    one("#worksheet").dataset.state = node ? (isLoaded ? "ready" : "loading") : "empty";
    const start = [h("p", {}, config.method.firstStep), button(words.newNode, newNode, { class: "primary" })];
    const nothing = h("p", {}, gettext("Nothing has been recorded yet."));
    fill(notice, node ? h("p", {}, gettext("Loading…")) : canEdit ? start : nothing);
  };
  store.watch(draw);
  opening.addEventListener("open", () => {
    draw();
    requestAnimationFrame(showOpenNode);
  });
}
