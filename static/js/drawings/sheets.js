// A sheet is one page of one drawing.

import { h } from "../core/dom.js";
import { numberOf } from "../core/numbering.js";
import { store } from "../core/store.js";
import { format } from "../core/text.js";
import { marksOf } from "./marks.js";

/** @typedef {import("../core/records.js").Item} Item */
/** @typedef {{name: string, drawing: Item, page: number}} Sheet */

/** @returns {Sheet[]} */
export function allSheets() {
  return store.records
    .all("drawing")
    .flatMap((drawing) =>
      [...drawing.pages.keys()].map((index) => ({ name: `${drawing.key}/${index + 1}`, drawing, page: index + 1 })),
    );
}

/**
 * @param {Sheet} sheet
 * @param {Item | undefined} node
 */
export function shows({ drawing, page }, node) {
  return marksOf(node).some((mark) => mark.drawing === drawing.id && mark.page === page);
}

/** @param {Sheet} sheet */
export function sheetLabel({ drawing, page }) {
  return [
    drawing.number || drawing.file_name,
    drawing.revision && format(gettext("rev. %(revision)s"), drawing),
    drawing.title,
    drawing.pages.length > 1 && `${page}/${drawing.pages.length}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

/**
 * With the swatch of each colour that it is marked in.
 * @param {Item} node
 * @param {Item[]} [marks]
 */
export function nodeLabel(node, marks = marksOf(node)) {
  const colours = [...new Set(marks.map((mark) => mark.colour))];
  const swatches = colours.map((colour) => h("span", { class: "ink", style: `background:${colour}` }));
  return [
    ...(colours.length ? swatches : [h("span", { class: "ink" })]),
    h("span", {}, `${numberOf(node)}. ${node.title}`),
  ];
}
