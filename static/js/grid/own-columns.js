// The columns that a team adds to its form: text, number, date, yes or no, and choice.
import { dayText } from "../core/dates.js";
import { fits } from "../core/form.js";
import { writtenInFull } from "../core/numbers.js";
import { store } from "../core/store.js";
import { studyForm } from "../core/study-form.js";
import { matches, named } from "./suggestions.js";

/** @typedef {import("../core/form.js").FormColumn} FormColumn */
/** @typedef {import("./types.js").Cell} Cell */
/** @typedef {import("./types.js").Column} Column */
/** @typedef {import("./types.js").Line} Line */
/** @typedef {Pick<Line, "item" | "set">} Holder */

const ANSWERS = [
  { text: gettext("Yes"), value: true },
  { text: gettext("No"), value: false },
];
/** @type {Record<string, Partial<Column>>} */
const LOOKS = {
  text: { width: 9 },
  number: { width: 5.5, className: "number" },
  date: { width: 6.6 },
  boolean: { width: 4, className: "centre" },
};
const MOST_SUGGESTIONS = 7;
const WIDEST_FIXED = 8.9;

/** @type {(width: number, texts: string[]) => number} */
export const roomFor = (width, texts) =>
  Math.max(
    width,
    ...texts.flatMap((text) => text.split(" ")).map((word) => Math.min(WIDEST_FIXED, word.length * 0.6 + 1.1)),
  );

/** @param {string | number | boolean} value */
function textOf(value) {
  return ANSWERS.find((each) => each.value === value)?.text ?? String(writtenInFull(/** @type {string} */ (value)));
}

/**
 * Makes the cells of one column. The server reads what is typed, and refuses it with the reason.
 * @param {FormColumn} column
 * @returns {(holder: Holder) => Cell}
 */
export function ownCells(column) {
  const { id, type, on } = column;
  /** @type {import("./types.js").Suggestion[] | undefined} */
  const choices = { boolean: ANSWERS, choice: column.choices.map((text) => ({ text, value: text })) }[type];
  /** @type {Cell["suggest"]} */
  const suggest = (text, offer) => {
    const used = new Set(store.records.all(on).map((item) => item.extra?.[id]));
    const earlier = [...used].filter((each) => typeof each === "string" && each !== text).map((text) => ({ text }));
    if (text.trim().length > 1) offer(matches(earlier, text).slice(0, MOST_SUGGESTIONS));
  };
  const typing = type === "text" ? { suggest, prose: "" } : { choices };
  return ({ item, set }) => {
    /** @type {Cell["write"]} */
    const write = (text, chosen) =>
      set({ extra: { [id]: text ? ((chosen ?? named(choices ?? [], text))?.value ?? text) : null } });
    if (!item?.extra || !Object.hasOwn(item.extra, id)) return { ...typing, write };
    const value = item.extra[id];
    const isMisfit = !fits(column, value) && !store.isUnsettled(item, ["extra", id]);
    return {
      ...typing,
      write,
      text: type === "date" ? dayText(textOf(value)) : textOf(value),
      ...(isMisfit && {
        className: "misfit",
        warning: gettext("No longer fits"),
        title: gettext("The column's type or choices have changed since this was entered."),
      }),
    };
  };
}

/**
 * All that a column is, but for its cells.
 * @param {FormColumn} column
 */
export function ownHeading({ id, label, type, choices, hidden }) {
  const { width = 5, className } = LOOKS[type] ?? {};
  const setting = hidden ? "hidden" : undefined;
  return {
    id: `extra.${encodeURIComponent(id)}`,
    label,
    className,
    hidden,
    setting,
    width: roomFor(width, [label, ...choices]),
  };
}

/**
 * For a register: the form's own columns on one kind of record, in the form's order.
 * @param {string} on
 * @param {(line: Line) => Holder | undefined} [of] the record to show, where that is not the line's own
 * @returns {Column[]}
 */
export function ownColumns(on, of = (line) => line) {
  return studyForm()
    .columns.filter((column) => column.type && column.on === on)
    .map((column) => {
      const cellFor = ownCells(column);
      const cell = (/** @type {Line} */ line) => {
        const holder = of(line);
        return holder ? cellFor(holder) : {};
      };
      return { ...ownHeading(column), cell };
    });
}
