// The page on which nodes are marked.
import "../core/study.js";
import { commandButton, commands } from "../core/commands.js";
import { canEdit, studyUrl } from "../core/config.js";
import { button, fill, h, one } from "../core/dom.js";
import { store } from "../core/store.js";
import { Board, secondScreenLink } from "./board.js";
import { nodeLabel } from "./sheets.js";
import { tagNames } from "./tag-names.js";
import { openUpload } from "./upload.js";

const query = new URLSearchParams(location.search);
const upload = () => openUpload((key) => board.turnTo(`${key}/1`));
const board = new Board({
  picked: (node) => choose(node.key, true),
  buttons: [
    ...commands.filter((each) => each.place === "bar").map((each) => commandButton(each)),
    ...(canEdit ? [button(gettext("Upload drawings"), upload)] : []),
    secondScreenLink(),
  ],
  first: button(gettext("Upload drawings"), upload, { class: "primary" }),
});
const list = one("#markup-nodes");
let drawn = "";

/**
 * @param {string} key
 * @param {boolean} stay
 */
function choose(key, stay) {
  board.follow(key, stay);
  drawNodes();
}

function drawNodes() {
  const nodes = store.records.all("node");
  if (!board.viewer.node && nodes.length) board.follow(nodes[0].key, true);
  const buttons = nodes.map((node) => {
    const attributes = {
      type: "button",
      "aria-pressed": String(node.key === board.viewer.node?.key),
      "data-key": node.key,
    };
    return h("button", { ...attributes, onclick: () => choose(node.key, false) }, nodeLabel(node));
  });
  const state = JSON.stringify(buttons.map((each) => each.outerHTML));
  if (state === drawn) return;
  drawn = state;
  const hadFocus = list.contains(document.activeElement);
  const none = h(
    "p",
    { class: "muted" },
    h("a", { href: studyUrl("") }, gettext("Add a node in the worksheet, to mark it here.")),
  );
  fill(list, buttons, !nodes.length && none);
  if (hadFocus) one("[aria-pressed=true]", list).focus();
}

one("#markup").append(board.element);
const linked = store.records.get("mark", query.get("at"));
if (linked) board.follow(store.records.byId("node", linked.node)?.key ?? "", true);
const drawing = linked ? store.records.byId("drawing", linked.drawing)?.key : query.get("drawing");
board.turnTo(`${drawing}/${linked?.page ?? 1}`);
store.watch(drawNodes);
if (query.get("at") && !linked) {
  const tag = (await tagNames()).find((each) => each.key === query.get("at"));
  if (tag) board.reveal(tag);
}
