// The worksheet's columns, from the deviation to the notes.
import { store, updating } from "../core/store.js";
import { fold, format, newKey } from "../core/text.js";
import { textColumn } from "../grid/columns.js";
import { completing, recommendationNumber } from "./completion.js";
import { COLUMN_OF, LEVELS } from "./lines.js";
import { opening } from "./opening.js";
import { ratingColumns } from "./ratings.js";
import { isApr, words } from "./words.js";

/** @typedef {import("../grid/types.js").Cell} Cell */
/** @typedef {import("../grid/types.js").Column} Column */
/** @typedef {import("../grid/types.js").Item} Item */
/** @typedef {import("../grid/types.js").Line} Line */

/**
 * @param {import("./lines.js").Level} level
 * @param {string} label
 * @param {number} width
 * @param {(line: Line) => Cell} more
 * @returns {Column}
 */
function numberedColumn(level, label, width, more) {
  const id = COLUMN_OF[level];
  const field = level === "row" ? "consequence" : "text";
  const suggest = completing(id, level, field);
  const cell = (/** @type {Line} */ line) => ({
    text: line[level]?.[field] ?? "",
    prefix: line[level] && line.number.split(".", LEVELS.indexOf(level) + 2).join("."),
    write: (/** @type {string} */ text) => line.setAt(level, { [field]: text }),
    suggest,
    ...more(line),
  });
  return { id, label, width, cell, ...(level !== "row" && { owner: (line) => line.keyOf[level] }) };
}

/**
 * Typing links the study's own record, or makes one. F2 rewords it in every row that cites it.
 * @param {"safeguards" | "recommendations"} field
 * @param {string} kind
 * @param {string} label
 * @returns {Column}
 */
function citingColumn(field, kind, label) {
  const suggest = completing(field, kind);
  const cell = (/** @type {Line} */ line) => {
    const owner = { kind: "row", key: line.key, field };
    /** @type {(replaces?: string) => NonNullable<Cell["write"]>} */
    const writer = (replaces) => (text, chosen) => {
      if (!text) return [{ ...owner, op: "uncite", target: replaces }];
      const retyped = store.records.get(kind, replaces);
      if (retyped && !chosen && fold(retyped.text) === fold(text)) return [updating(retyped, { text })];
      return [...line.ensure("row"), { ...owner, op: "cite", target: chosen?.value ?? newKey(), text, replaces }];
    };
    const entries = store.records.linked(line.row, field).map((record) => ({
      key: record.key,
      value: record.key,
      text: record.text,
      prefix: kind === "recommendation" ? recommendationNumber(record) : undefined,
      hint: record.owner || undefined,
      write: writer(record.key),
      reword: (/** @type {string} */ text) => {
        const twin = store.records.all(kind).find((each) => each.key !== record.key && fold(each.text) === fold(text));
        return text && !twin ? [updating(record, { text })] : writer(record.key)(text);
      },
    }));
    return { entries, write: writer(), suggest };
  };
  return { id: field, label, width: 14, cell };
}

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

/**
 * @param {Column[]} added by extensions; they follow the current risk
 * @returns {Column[]}
 */
export function worksheetColumns(added) {
  const isProjected = document.documentElement.classList.contains("projector");
  const under = (/** @type {string} */ kind, /** @type {(Item | undefined)[]} */ parents) =>
    parents.flatMap((parent) => store.records.children(kind, parent));
  const rows = isProjected ? [] : under("row", under("cause", under("deviation", [opening.node])));
  /** Shown once a row of this node uses it. @type {(field: string, label: string) => Column} */
  const optional = (field, label) => textColumn(field, label, { width: 10, hidden: !rows.some((row) => row[field]) });
  const suggest = completing("detection", "row", "detection");
  const detection = { ...optional("detection", gettext("Means of detection")), ...(isApr && { hidden: false }) };
  return [
    numberedColumn("deviation", words.deviation, isApr ? 13 : 10, ({ deviation }) => ({
      placeholder: deviation ? undefined : words.typeDeviation,
      className: "deviation",
    })),
    numberedColumn("cause", gettext("Cause"), 14, ({ deviation, cause }) =>
      deviation?.no_credible_cause && !cause?.text
        ? { shown: `✓ ${gettext("No credible cause")}`, className: "closed" }
        : {},
    ),
    { ...detection, cell: (line) => ({ ...detection.cell(line), suggest }) },
    numberedColumn("row", words.consequence, 15, remarks),
    ...ratingColumns("before"),
    citingColumn("safeguards", "safeguard", gettext("Safeguards")),
    ...ratingColumns("current"),
    ...added.map((column) => ({ shows: [], ...column })),
    citingColumn("recommendations", "recommendation", gettext("Recommendations")),
    ...ratingColumns("after"),
    optional("alarp", gettext("ALARP note")),
    optional("notes", gettext("Notes")),
    {
      id: "deviation-notes",
      label: gettext("Notes on the deviation"),
      width: 10,
      hidden: isProjected || !under("deviation", [opening.node]).some((deviation) => deviation.notes),
      owner: (line) => line.keyOf.deviation,
      cell: (line) => ({ text: line.deviation?.notes ?? "", write: (notes) => line.setAt("deviation", { notes }) }),
    },
    ...store.study.extra_columns.map((/** @type {string} */ name) => ({
      id: `extra.${encodeURIComponent(name)}`,
      label: name,
      width: 9,
      hidden: isProjected,
      cell: (/** @type {Line} */ line) => ({
        text: Object.hasOwn(line.row?.extra ?? {}, name) ? line.row.extra[name] : "",
        write: (/** @type {string} */ text) => line.set({ extra: { [name]: text || null } }),
      }),
    })),
  ];
}
