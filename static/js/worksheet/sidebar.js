// The list of nodes with their progress, and the heading of the open one.
import { commandButton, commands } from "../core/commands.js";
import { canEdit, config } from "../core/config.js";
import { button, fill, h, one } from "../core/dom.js";
import { numberOf } from "../core/numbering.js";
import { recall, remember } from "../core/storage.js";
import { store } from "../core/store.js";
import { format } from "../core/text.js";
import { menu } from "../grid/toolbar.js";
import { DETAILS, openNodeDetails } from "./nodes.js";
import { opening } from "./opening.js";
import { words } from "./words.js";

/** @typedef {import("../grid/types.js").Item} Item */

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

/** Folded, the list keeps only the numbers, and leaves its room to the sheet. */
function foldingButton() {
  const label = gettext("Fold the list");
  const fold = (/** @type {boolean} */ folded) => {
    remember("folded-sidebar", folded);
    one("#worksheet").classList.toggle("folded", folded);
    Object.assign(element, { textContent: folded ? "»" : "«", ariaExpanded: String(!folded) });
  };
  const element = button("", () => fold(element.ariaExpanded === "true"), {
    class: "quiet",
    title: label,
    "aria-label": label,
  });
  fold(!!recall("folded-sidebar"));
  return element;
}

/**
 * @param {() => void} newNode
 * @param {() => void} opened
 */
export function showSidebar(newNode, opened) {
  const [list, about, notice] = [one("#nodes"), one("#node-about"), one("#notice")];
  const forNode = commands.filter((command) => command.place === "node").map((each) => commandButton(each, true));
  fill(one("#nodes-title"), h("span", {}, words.nodes), foldingButton());
  if (canEdit) list.after(button(`+ ${words.newNode}`, newNode, { title: "Alt+N" }));
  about.after(menu(words.node, forNode, "right"));
  about.addEventListener("click", () => opening.node && !String(getSelection()) && openNodeDetails(opening.node));
  list.addEventListener("click", (event) => {
    const key = /** @type {Element} */ (event.target).closest("a")?.dataset.node;
    if (!key || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    opening.open(key);
    opened();
  });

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
    fill(list, nodes.map(link));
    fill(about, node ? heading(node) : []);
    one("#worksheet").dataset.state = node ? (isLoaded ? "ready" : "loading") : "empty";
    const start = [h("p", {}, config.method.firstStep), button(words.newNode, newNode, { class: "primary" })];
    const nothing = h("p", {}, gettext("Nothing has been recorded yet."));
    fill(notice, node ? h("p", {}, gettext("Loading…")) : canEdit ? start : nothing);
  };
  store.watch(draw);
  opening.addEventListener("open", () => {
    draw();
    list.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
  });
}
