// A row's safeguards and recommendations, and the columns that describe each of them.
import { config } from "../core/config.js";
import { dayText } from "../core/dates.js";
import { numberOf } from "../core/numbering.js";
import { store, updating } from "../core/store.js";
import { builtInColumn } from "../core/study-form.js";
import { fold, newKey } from "../core/text.js";
import { choiceColumn } from "../grid/columns.js";
import { lineOf } from "../grid/register.js";
import { matches } from "../grid/suggestions.js";
import { completing } from "./completion.js";

/** @typedef {import("../grid/types.js").Cell} Cell */
/** @typedef {import("../grid/types.js").Column} Column */
/** @typedef {import("../grid/types.js").Line} Line */

/** By kind, the field of a row that lists it. @type {Record<string, string>} */
export const LIST_OF = { safeguard: "safeguards", recommendation: "recommendations" };

/**
 * Typing links the study's own record, or makes one. F2 rewords it in every row that cites it.
 * @param {string} kind
 * @returns {Column["cell"]}
 */
export function citingCells(kind) {
  const field = LIST_OF[kind];
  const suggest = completing(field, kind);
  const hintsOwner = builtInColumn("owner")?.hidden;
  return (line) => {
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
      prefix: kind === "recommendation" ? numberOf(record) : undefined,
      hint: (hintsOwner && record.owner) || undefined,
      write: writer(record.key),
      reword: (/** @type {string} */ text) => {
        const twin = store.records.all(kind).find((each) => each.key !== record.key && fold(each.text) === fold(text));
        return text && !twin ? [updating(record, { text })] : writer(record.key)(text);
      },
    }));
    return { entries, write: writer(), suggest, prose: `${kind}.text` };
  };
}

/**
 * A column with a cell for each entry of the row's list.
 * @param {string} kind
 * @param {(record: Line) => Cell} cellFor
 * @returns {Pick<Column, "cell" | "beside">}
 */
export function beside(kind, cellFor) {
  const cell = (/** @type {Line} */ { row }) => ({
    entries: store.records
      .linked(row, LIST_OF[kind])
      .map((record) => ({ ...cellFor(lineOf(record)), key: record.key, about: record.text })),
  });
  return { cell, beside: LIST_OF[kind] };
}

/**
 * The cells of a built-in field of a safeguard or a recommendation.
 * @param {string} kind
 * @param {string} field
 * @returns {(record: Line) => Cell}
 */
export function describing(kind, field) {
  if (field === "layer_type") return choiceColumn(field, "", () => config.layerTypes).cell;
  /** @type {Cell["suggest"]} */
  const suggest = (typed, offer) => {
    const used = new Set(store.records.all(kind).map((each) => each[field]));
    const others = [...used].filter((text) => text && text !== typed).map((text) => ({ text }));
    if (typed.trim()) offer(matches(others, typed).slice(0, 7));
  };
  return ({ item, set }) => {
    const text = item?.[field] ?? "";
    const more = { due: { text: dayText(text) }, owner: { suggest } }[field];
    return { text, write: (typed) => set({ [field]: typed }), ...more };
  };
}
