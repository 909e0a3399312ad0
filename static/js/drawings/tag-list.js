// Every tag as a sheet: those of a list, which have no place on a drawing, are corrected here.
import { config, studyUrl } from "../core/config.js";
import { h, one } from "../core/dom.js";
import { store } from "../core/store.js";
import { checkColumn, resultColumn, textColumn } from "../grid/columns.js";
import { registerGrid } from "../grid/register.js";
import { showToolbar } from "../grid/toolbar.js";

/** @typedef {import("../core/records.js").Item} Item */

const drawing = () => store.records.get("drawing", config.query.drawing);

/** @param {Item} tag */
function place(tag) {
  if (!tag.box?.length) return {};
  const href = studyUrl("drawings/", { at: tag.key });
  return { text: String(tag.page), view: h("a", { href }, String(tag.page)), activate: () => location.assign(href) };
}

const grid = registerGrid(one("#sheet"), {
  kind: "drawing_tag",
  // A tag that was deleted would come back with the next reading, and one that is ticked off does not.
  fixedLines: true,
  records: () => store.records.children("drawing_tag", drawing()),
  adding: { column: "tag", prompt: gettext("Add a tag"), values: () => ({ drawing: drawing()?.key }) },
  columns: () => [
    textColumn("tag", gettext("Tag"), { width: 10 }),
    textColumn("description", gettext("Description"), { width: 24 }),
    resultColumn("page", gettext("Page"), place, { width: 4 }),
    resultColumn("source", gettext("Source"), (tag) => ({ text: config.sources[tag.source] ?? "" }), { width: 14 }),
    checkColumn("confirmed", gettext("Confirmed")),
    checkColumn("dismissed", gettext("Not a tag")),
  ],
});
showToolbar(grid);
