// The register of recommendations.
import "../core/study.js";
import { addCommands } from "../core/commands.js";
import { canEdit, config } from "../core/config.js";
import { dayText } from "../core/dates.js";
import { one } from "../core/dom.js";
import { isPlain, numberOf } from "../core/numbering.js";
import { store } from "../core/store.js";
import { choiceColumn, rowLinks, textColumn } from "../grid/columns.js";
import { headingOf } from "../grid/headings.js";
import { ownColumns } from "../grid/own-columns.js";
import { registerGrid, selectedItems } from "../grid/register.js";
import { matches } from "../grid/suggestions.js";
import { showToolbar } from "../grid/toolbar.js";
import { followCitations } from "../pages/citations.js";
import { showPager } from "../pages/pager.js";
import {
  evidenceOf,
  isOverdue,
  isUnfinished,
  knownOwners,
  mayAnswer,
  notesOn,
  priorityChip,
  settableStatuses,
} from "./actions.js";
import { openAnswer } from "./answer.js";
import { openBulkEdit } from "./bulk.js";
import { evidenceLink } from "./evidence.js";
import { followFilters, readFilters, shownActions } from "./listing.js";
import tellOfReopening from "./reopening.js";

/** @typedef {import("../grid/types.js").Cell} Cell */
/** @typedef {import("../grid/types.js").Column} Column */
/** @typedef {import("../grid/types.js").Item} Item */

const canReword = canEdit && !config.wordingIsFixed;

/**
 * @param {Column} column
 * @param {(action: Item) => boolean} isWritable
 * @param {(action: Item, cell: Cell) => Cell} [more]
 * @returns {Column}
 */
function actionColumn(column, isWritable, more) {
  const cell = (/** @type {import("../grid/types.js").Line} */ line) => {
    const plain = column.cell(line);
    if (!line.item) return plain;
    return { ...plain, ...more?.(line.item, plain), ...(!isWritable(line.item) && { write: undefined }) };
  };
  return { ...column, cell };
}

/** @type {(id: string, label: string, width: number, cellFor: (action: Item) => Cell) => Column} */
const shownColumn = (id, label, width, cellFor) => ({
  id,
  label,
  width,
  cell: ({ item }) => (item ? cellFor(item) : {}),
});

/**
 * A department is a fair owner, so a name with no account is only noted. One written with @ was meant as an account.
 * @param {Item} action
 * @returns {Cell}
 */
function aboutOwner({ owner, assignee, status }) {
  const hint = assignee ? `@${assignee}` : undefined;
  if (!owner || !isUnfinished(status)) return { hint };
  if (store.notes.switchedOff.includes(assignee)) return { warning: config.ownerWarnings.switched_off };
  if (assignee) return { hint };
  const title = config.ownerWarnings.not_a_member;
  return owner.startsWith("@") ? { warning: title } : { hint: gettext("Not a member"), title };
}

/** @type {(action: Item) => Cell} */
const ownerCell = (action) => ({
  ...(!store.isUnsettled(action, ["owner"]) && aboutOwner(action)),
  suggest: (text, offer) => offer(matches(knownOwners(), text).slice(0, 8)),
});

/**
 * Choosing a closed status asks for the response that it needs, where the server would only refuse.
 * @type {(action: Item, cell: Cell) => Cell}
 */
const statusCell = (action, cell) => ({
  hint: dayText(action.verified_on ?? action.closed_on) || undefined,
  choices: settableStatuses().map(([value, text]) => ({ value, text })),
  write(text, chosen) {
    if (!chosen || isUnfinished(chosen.value) || action.response) return cell.write?.(text, chosen) ?? [];
    setTimeout(() => openAnswer(action, chosen.value));
    return [];
  },
});

const columns = () => [
  shownColumn("number", gettext("No."), isPlain("recommendation") ? 4.4 : 7.5, (action) => ({
    text: numberOf(action),
    activate: () => openAnswer(action),
  })),
  actionColumn(
    textColumn("text", headingOf("recommendations", gettext("Recommendation")), { width: 26 }),
    () => canReword,
  ),
  shownColumn("priority", gettext("Priority"), 8.6, (action) => ({
    view: priorityChip(action),
    text: config.priorities[notesOn(action).priority],
    title: gettext("From the worst risk among its rows"),
  })),
  actionColumn(textColumn("owner", headingOf("owner", gettext("Owner")), { width: 10 }), () => canEdit, ownerCell),
  actionColumn(
    textColumn("due", headingOf("due", gettext("Due date")), { width: 7 }),
    () => canEdit,
    (action) => ({
      text: dayText(action.due),
      ...(isOverdue(action) && { warning: gettext("Overdue"), className: "overdue" }),
    }),
  ),
  actionColumn(
    choiceColumn("status", gettext("Status"), () => config.statuses, { width: 8.4 }),
    mayAnswer,
    statusCell,
  ),
  actionColumn(textColumn("response", gettext("Response"), { width: 18 }), mayAnswer),
  ...ownColumns("recommendation").map((column) => actionColumn(column, () => canEdit)),
  shownColumn("evidence", gettext("Evidence"), 10, (action) => ({
    view: evidenceOf(action).length ? evidenceOf(action).map(evidenceLink) : undefined,
    text: evidenceOf(action)
      .map((file) => file.name)
      .join("\n"),
    placeholder: mayAnswer(action) ? gettext("Attach…") : undefined,
    className: "links",
    activate: () => openAnswer(action),
  })),
  shownColumn("rows", gettext("Rows"), 9, (action) =>
    rowLinks(notesOn(action).rows.map(([id, number]) => [id, number])),
  ),
];

readFilters();
const grid = registerGrid(one("#sheet"), {
  kind: "recommendation",
  columns,
  records: shownActions,
  fixedLines: !canReword,
  editable: () => canEdit || store.records.where("recommendation", "assignee", config.user).length > 0,
  adding: canReword
    ? { column: "text", prompt: gettext("Type a recommendation here, or in the worksheet") }
    : undefined,
});
followFilters(() => grid.refresh());
followCitations("recommendations");
tellOfReopening();
store.onChanges((changes) => {
  const movesPriority = (/** @type {import("../core/records.js").Change} */ { kind, after }) =>
    kind === "membership" || after?.ratings || after?.matrix_definition || (kind === "row" && after?.consequence);
  if (changes.some(movesPriority)) store.reloadSoon();
});

const common = { group: gettext("Recommendations"), place: /** @type {const} */ ("bar") };
addCommands(
  { ...common, keys: "Alt+A", label: gettext("Answer…"), run: () => grid.line?.item && openAnswer(grid.line.item) },
  {
    ...common,
    keys: "Alt+B",
    label: gettext("Edit several…"),
    writes: true,
    run: () => openBulkEdit(selectedItems(), shownActions()),
  },
);
showPager(common.group);
showToolbar(grid);

const asked = store.records.get("recommendation", new URLSearchParams(location.search).get("answer"));
if (asked) {
  grid.goTo(asked.key, "response");
  openAnswer(asked);
}
