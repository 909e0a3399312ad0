// In a revalidation: the worksheet's column of rows confirmed or changed, and its key.
import { addCommands, shownKeys } from "../core/commands.js";
import { canEdit } from "../core/config.js";
import { dayText } from "../core/dates.js";
import { toast } from "../core/dialogs.js";
import { h } from "../core/dom.js";
import { store, updating } from "../core/store.js";

/** @typedef {import("../core/records.js").Item} Item */
/** @typedef {import("../grid/types.js").Line} Line */

const KEYS = "Alt+O";
const STATES = {
  pending: { text: gettext("To review"), tone: "warning" },
  confirmed: { text: pgettext("row", "Confirmed"), tone: "good" },
  changed: { text: pgettext("row", "Changed"), tone: "" },
  added: { text: pgettext("row", "New"), tone: "" },
};

/**
 * @param {Line} line
 * @returns {Item | undefined}
 */
function reviewOf(line) {
  return store.records.children("review", line.row)[0];
}

/**
 * Only the server knows whether a row has changed. A confirmation shows at once.
 * @param {Item | undefined} review
 * @returns {keyof STATES}
 */
function stateOf(review) {
  if (!review) return "added";
  if (review.state === "changed") return "changed";
  return review.confirmed ? "confirmed" : "pending";
}

/**
 * @param {Line} line
 * @returns {import("../grid/types.js").Cell}
 */
function cell(line) {
  if (!line.row) return {};
  const review = reviewOf(line);
  const state = stateOf(review);
  const { text, tone } = STATES[state];
  const switches = canEdit && review && state !== "changed";
  return {
    text,
    view: h("span", { class: `chip ${tone}` }, text),
    title: review?.reviewed_by
      ? `${review.reviewed_by} · ${dayText(review.reviewed_on)}`
      : switches
        ? shownKeys(KEYS)
        : undefined,
    activate: switches ? () => store.edit([updating(review, { confirmed: !review.confirmed })]) : undefined,
  };
}

/** @param {import("../grid/grid.js").Grid} grid */
function confirmAndGoOn(grid) {
  const isPending = (/** @type {Line} */ line) => stateOf(reviewOf(line)) === "pending";
  const { top, bottom } = grid.cursor.range();
  const selected = grid.lines.slice(top, bottom + 1).filter(isPending);
  store.edit(selected.flatMap((line) => reviewOf(line) ?? []).map((review) => updating(review, { confirmed: true })));
  const next = grid.lines.slice(bottom + 1).find(isPending) ?? grid.lines.find(isPending);
  // In the review column, because a merged cell would select all of its rows.
  if (next) grid.goTo(next.key, "review");
  else toast(gettext("Every row of this node has been reviewed."));
}

/** @param {import("../worksheet/page.js").Worksheet} worksheet */
export default function extend(worksheet) {
  if (!store.study.origin) return;
  worksheet.addColumns(() => [
    { id: "review", label: pgettext("column", "Review"), width: 7.5, className: "centre", cell },
  ]);
  addCommands({
    group: gettext("Revalidation"),
    keys: KEYS,
    label: gettext("Confirm the row, and go to the next to review"),
    short: "✓",
    place: "bar",
    writes: true,
    run: () => confirmAndGoOn(worksheet.grid),
  });
}
