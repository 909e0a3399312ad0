// In the worksheet: text offered from beyond the study, and the review of rows that were copied into it.
import { addCommands } from "../core/commands.js";
import { canEdit, fetchJson, studyUrl } from "../core/config.js";
import { h } from "../core/dom.js";
import { store, updating } from "../core/store.js";

/** @typedef {import("../grid/types.js").Line} Line */

const OFFERED = ["cause", "consequence", "safeguards", "recommendations"];
/** @type {Record<string, string>} */
const FLAGS = {
  mapped: gettext("Rating mapped"),
  unrated: gettext("Rate it again"),
  lopa: gettext("LOPA not copied"),
  reference: gettext("Reference not copied"),
};

/** @param {Line} line */
const markOf = (line) => (line.row ? store.records.children("copied_row", line.row)[0] : undefined);

/**
 * @param {Line} line
 * @returns {import("../grid/types.js").Cell}
 */
function cell(line) {
  const mark = markOf(line);
  if (!mark) return {};
  const text = mark.reviewed ? pgettext("row", "Reviewed") : gettext("To review");
  /** @type {string[]} */
  const flags = mark.reviewed ? [] : mark.flags;
  const chip = h("span", { class: `chip ${mark.reviewed ? "good" : "warning"}` }, text);
  return {
    text,
    view: h("div", {}, chip, ...flags.map((flag) => h("div", {}, h("small", {}, FLAGS[flag])))),
    title: mark.source,
    activate: canEdit ? () => store.edit([updating(mark, { reviewed: !mark.reviewed })]) : undefined,
  };
}

/** @param {import("../grid/grid.js").Grid} grid */
function markReviewed(grid) {
  const { top, bottom } = grid.cursor.range();
  const marks = grid.lines.slice(top, bottom + 1).flatMap((line) => markOf(line) ?? []);
  const steps = marks.filter((mark) => !mark.reviewed).map((mark) => updating(mark, { reviewed: true }));
  if (steps.length) store.edit(steps);
}

/** @param {import("../worksheet/page.js").Worksheet} worksheet */
export default function extend(worksheet) {
  const column = { id: "copied", label: pgettext("column", "Copied"), width: 8, className: "centre", cell };
  const waits = () => [...store.records.all("copied_row")].some((mark) => !mark.reviewed);
  let isShown = false;
  // Once shown it stays, so that the last review does not move the columns under the cursor.
  worksheet.addColumns(() => {
    isShown ||= waits();
    return isShown ? [column] : [];
  });
  worksheet.addSuggestions(async (field, text) => {
    if (!OFFERED.includes(field)) return [];
    const { results } = await fetchJson(`offers/${field}/`, { q: text, node: worksheet.opening.node?.title ?? "" });
    return results.map((/** @type {any} */ each) => ({ text: each.text, hint: each.hint }));
  });
  const command = { group: gettext("Reuse"), place: /** @type {const} */ ("menu"), writes: true };
  addCommands(
    {
      ...command,
      label: gettext("Copy nodes from another study"),
      run: () => location.assign(studyUrl("copy-nodes/")),
    },
    {
      ...command,
      label: gettext("Mark the selected copied rows as reviewed"),
      run: () => markReviewed(worksheet.grid),
    },
  );
}
