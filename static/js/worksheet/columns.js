// The worksheet's columns. The form says which there are, their order and their names; this says how each works.
import { config } from "../core/config.js";
import { isPlain, numberOf } from "../core/numbering.js";
import { store, updating } from "../core/store.js";
import { studyForm } from "../core/study-form.js";
import { format } from "../core/text.js";
import { ownCells, ownHeading, roomFor } from "../grid/own-columns.js";
import { beside, citingCells, describing, LIST_OF } from "./citing.js";
import { completing } from "./completion.js";
import { COLUMN_OF, rowsUnder } from "./lines.js";
import { opening } from "./opening.js";
import { referring } from "./references.js";
import { stageColumns } from "./stages.js";

/** @typedef {import("../core/form.js").FormColumn} FormColumn */
/** @typedef {import("../grid/types.js").Cell} Cell */
/** @typedef {import("../grid/types.js").Column} Column */
/** @typedef {import("../grid/types.js").Item} Item */
/** @typedef {import("../grid/types.js").Line} Line */
/** @typedef {import("./lines.js").Level} Level */

// A guide word and a parameter make a short deviation. A hazard, or a step of a procedure, is a whole phrase.
const hasSubjects = Object.values(config.method.libraries).every((each) => each.subjects);
/** In em. @type {Record<string, number>} */
const WIDTHS = {
  ...{
    number: 5,
    guide_word: 6.5,
    parameter: 7.5,
    deviation: config.method.hasGuideWords && !hasSubjects ? 11.5 : 13,
    cause: 14,
    detection: 12,
    consequence: 15,
  },
  ...{ safeguards: 14, safeguard_tag: 6, safeguard_type: 8, recommendations: 14, owner: 7.5, due: 6.6 },
};
const COMPLETED = ["deviation", "cause", "consequence", "detection"];

/** @param {Line} line */
function remarks({ row }) {
  const comments = store.records.children("comment", row).length;
  const open = row ? store.records.where("question", "row", row.id).filter((each) => !each.answer).length : 0;
  const said = [
    comments && format(ngettext("%(count)s comment", "%(count)s comments", comments), { count: comments }),
    open && format(ngettext("%(count)s open question", "%(count)s open questions", open), { count: open }),
  ];
  return { [open ? "warning" : "hint"]: said.filter(Boolean).join(" · ") };
}

/** What the three main columns have beyond their text. @type {Record<string, (line: Line, cell: Cell) => Cell>} */
const FINISHES = {
  deviation: ({ deviation }, cell) => ({
    ...cell,
    placeholder: deviation ? undefined : gettext("Another deviation…"),
    className: "deviation",
  }),
  cause({ deviation, cause, isFlat, isSpare }, cell) {
    if (isFlat && isSpare) return { ...cell, placeholder: gettext("Another cause…") };
    const isClosed = deviation?.no_credible_cause && !cause?.text;
    return isClosed ? { ...cell, shown: `✓ ${gettext("No credible cause")}`, className: "closed" } : cell;
  },
  consequence: (line, cell) => referring(line, { ...cell, ...remarks(line) }),
};

/**
 * A text of a deviation, a cause or a row.
 * @param {FormColumn} column
 * @param {boolean} isPrefixed the main columns carry the numbers
 * @returns {Partial<Column> & Pick<Column, "cell">}
 */
function levelColumn({ id, on, field }, isPrefixed) {
  const level = /** @type {Level} */ (on);
  const suggest = COMPLETED.includes(id) ? completing(id, level, field) : undefined;
  // Where rows follow a pattern of their own, a place in the tree is no part of their number.
  const isNumbered = isPrefixed && COLUMN_OF[level] === id && (level === "row" || hasDottedRows());
  const cell = (/** @type {Line} */ line) => {
    const plain = {
      text: line[level]?.[field] ?? "",
      prefix: isNumbered ? numberOf(line[level]) : undefined,
      write: (/** @type {string} */ text) => line.setAt(level, { [field]: text }),
      prose: `${level}.${field}`,
      suggest,
    };
    return FINISHES[id]?.(line, plain) ?? plain;
  };
  if (level === "row") return { cell };
  return { cell, owner: (line) => line.keyOf[level], level: field === "notes" ? undefined : level };
}

const hasDottedRows = () => isPlain("row") || studyForm().numbering.row === config.form.numbering.row;

/**
 * @param {FormColumn} column
 * @returns {Column}
 */
function ownColumn(column) {
  const [heading, cellFor] = [ownHeading(column), ownCells(column)];
  if (column.on in LIST_OF) return { ...heading, ...beside(column.on, cellFor) };
  if (column.on === "row") return { ...heading, cell: cellFor };
  const cell = (/** @type {Line} */ { node }) => cellFor({ item: node, set: (values) => [updating(node, values)] });
  return { ...heading, cell, owner: (line) => line.node.key, level: "node" };
}

/**
 * @param {FormColumn} column
 * @param {boolean} isPrefixed
 * @returns {Column[]}
 */
function builtInColumn(column, isPrefixed) {
  const { id, label, on, field } = column;
  // The id is in links, and in the widths that browsers keep.
  const heading = {
    id: id === "deviation_notes" ? "deviation-notes" : id,
    label,
    width: roomFor(WIDTHS[id] ?? 10, [label]),
  };
  if (id === "number") {
    const cell = (/** @type {Line} */ line) => ({
      text: line.row || !line.isSpare ? line.number : "",
      className: "handle",
    });
    return isPrefixed ? [] : [{ ...heading, shows: [], cell }];
  }
  if (!field) return [];
  if (!(on in LIST_OF)) return [{ ...heading, ...levelColumn(column, isPrefixed) }];
  return [{ ...heading, ...(id === LIST_OF[on] ? { cell: citingCells(on) } : beside(on, describing(on, field))) }];
}

/**
 * Whether a record of the open node has a value in the column.
 * @param {FormColumn} column
 * @param {Item[]} rows
 */
function isUsed({ id, on, field, type }, rows) {
  const { node } = opening;
  const holders = {
    node: () => (node ? [node] : []),
    deviation: () => store.records.children("deviation", node),
    cause: () => rows.flatMap((row) => store.records.byId("cause", row.cause) ?? []),
    row: () => rows,
  }[on];
  const records = holders?.() ?? rows.flatMap((row) => store.records.linked(row, LIST_OF[on]));
  return !field || records.some((record) => (type ? record.extra?.[id] !== undefined : record[field]));
}

/**
 * @param {Column[]} added by extensions. One that the form names goes where it says, and the others before the
 *   recommendations
 * @returns {Column[]}
 */
export function worksheetColumns(added) {
  const isProjected = document.documentElement.classList.contains("projector");
  const rows = opening.node ? rowsUnder(opening.node) : [];
  const { columns } = studyForm();
  /** @type {Map<string, FormColumn>} */
  const usual = new Map(config.form.columns.map((/** @type {FormColumn} */ each) => [each.id, each]));
  const number = columns.find((each) => each.id === "number" && !each.type);
  // The numbers have a column of their own once the form moves or renames it.
  const isAsUsual = number === columns[0] && number.label === usual.get("number")?.label;
  const stages = stageColumns(rows, isProjected);
  const extras = added.map((column) => ({ shows: [], ...column }));
  return columns.flatMap((column) => {
    const was = column.type ? undefined : usual.get(column.id);
    const isChanged = was && (was.hidden !== column.hidden || was.when_used !== column.when_used);
    const setting = isChanged ? { setting: `${column.hidden} ${column.when_used}` } : {};
    if (was?.stage) return stages(column, was).map((each) => ({ ...each, ...setting }));
    const isUnseen = column.when_used && !!column.field && (isProjected || !isUsed(column, rows));
    const hidden = column.hidden || isUnseen;
    if (!was) return [{ ...ownColumn(column), hidden }];
    const extra = extras.find(({ id }) => id === column.id);
    if (extra)
      return [{ ...extra, ...setting, label: column.label, hidden: hidden || (column.when_used && extra.hidden) }];
    const made = builtInColumn(column, isAsUsual && !number.hidden).map((each) => ({ ...each, ...setting, hidden }));
    return column.id === "recommendations" ? [...extras.filter(({ id }) => !usual.has(id)), ...made] : made;
  });
}
