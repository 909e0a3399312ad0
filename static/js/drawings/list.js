// The list of drawings: their numbers, revisions and order.

import { addCommands } from "../core/commands.js";
import { config, studyUrl } from "../core/config.js";
import { h, one } from "../core/dom.js";
import { numberOf } from "../core/numbering.js";
import { store } from "../core/store.js";
import { resultColumn, textColumn } from "../grid/columns.js";
import { registerGrid } from "../grid/register.js";
import { showToolbar } from "../grid/toolbar.js";
import { openUpload } from "./upload.js";

/** @param {import("../core/records.js").Item} drawing */
function markedNodes(drawing) {
  const marked = new Set(store.records.children("mark", drawing).map((mark) => mark.node));
  const nodes = store.records.all("node").filter((node) => marked.has(node.id));
  return nodes.map((node) => `${numberOf(node)}. ${node.title}`).join("\n");
}

/** @type {(text: string, href: string) => import("../grid/types.js").Cell} */
const link = (text, href) => ({ text, view: h("a", { href }, text), activate: () => location.assign(href) });

const common = { group: gettext("Drawings"), writes: true, place: /** @type {const} */ ("bar") };
const show = (/** @type {string} */ key) => grid.goTo(key, "number");
addCommands(
  { ...common, label: gettext("Upload drawings"), run: () => openUpload(show) },
  { ...common, label: gettext("Import a list of tags"), run: () => openUpload(show, undefined, true) },
  { ...common, label: gettext("Replace the file"), run: () => grid.line?.item && openUpload(show, grid.line.item) },
);

const grid = registerGrid(one("#sheet"), {
  kind: "drawing",
  columns: () => [
    textColumn("number", gettext("Drawing number"), { width: 12 }),
    textColumn("revision", gettext("Revision"), { width: 6 }),
    textColumn("title", gettext("Title"), { width: 22 }),
    resultColumn("pages", gettext("Pages"), (item) => ({ text: String(item.pages.length) }), { className: "number" }),
    resultColumn("nodes", gettext("Nodes marked"), (item) => ({ text: markedNodes(item) }), { width: 20 }),
    resultColumn("open", gettext("Mark-up"), (item) =>
      item.pages.length ? link(gettext("Show"), studyUrl("drawings/", { drawing: item.key })) : {},
    ),
    resultColumn(
      "tags",
      gettext("Tags"),
      (item) =>
        link(config.tagsStates[item.tags_state || "reading"], studyUrl("drawings/tags/", { drawing: item.key })),
      { width: 10 },
    ),
    resultColumn(
      "revised",
      gettext("Last replacement"),
      (item) =>
        item.reading?.former ? link(gettext("Tags that came and went"), studyUrl("drawings/completeness/")) : {},
      { width: 12 },
    ),
    resultColumn(
      "file",
      gettext("File"),
      (item) => link(item.file_name || item.format, `${config.uploads.url}${item.id}/file/`),
      {
        width: 14,
      },
    ),
  ],
});
const empty = h("p", { class: "empty" }, gettext("Upload the P&IDs, and mark each node on them with a highlighter."));
one("#sheet").append(empty);
store.watch(() => {
  empty.hidden = store.records.all("drawing").length > 0;
});
showToolbar(grid);
