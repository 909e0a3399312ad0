// The columns of a checklist.
import { config } from "../core/config.js";
import { h } from "../core/dom.js";
import { numberOf } from "../core/numbering.js";
import { store, updating } from "../core/store.js";
import { fold, newKey } from "../core/text.js";
import { choiceColumn, textColumn } from "../grid/columns.js";
import { completing } from "../worksheet/completion.js";

/** @typedef {import("../grid/types.js").Cell} Cell */
/** @typedef {import("../grid/types.js").Item} Item */
/** @typedef {import("../grid/types.js").Line} Line */

/** @type {Record<string, string>} */
const CHIPS = { no_concern: "good", addressed: "warning", unaddressed: "danger" };
const NOT_APPLICABLE = /^(n\/a?|n\.a\.?|-)$/i;
const suggest = completing("recommendations", "recommendation");

/** As `ChecklistQuestion.state` does. @param {Item} question */
export function stateOf({ answer, concern = "no", comment, recommendations }) {
  if (!config.answers.some((/** @type {string[]} */ [code]) => code === answer)) return "unanswered";
  if (answer !== concern) return "no_concern";
  return comment || recommendations?.length ? "addressed" : "unaddressed";
}

/** @type {(line: Line) => Cell} */
function stateCell({ item }) {
  if (!item) return {};
  const state = stateOf(item);
  const text = config.states[state];
  return state in CHIPS ? { text, view: h("span", { class: `chip ${CHIPS[state]}` }, text) } : { placeholder: text };
}

/** @type {(line: Line) => Cell} */
function recommendationsCell({ item }) {
  if (!item) return {};
  const owner = { kind: item.$kind, key: item.key, field: "recommendations" };
  /** @type {(replaces?: string) => NonNullable<Cell["write"]>} */
  const writer = (replaces) => (text, chosen) => [
    text
      ? { ...owner, op: "cite", target: chosen?.value ?? newKey(), text, replaces }
      : { ...owner, op: "uncite", target: replaces },
  ];
  const entries = store.records.linked(item, "recommendations").map((record) => ({
    key: record.key,
    text: record.text,
    prefix: numberOf(record),
    hint: record.owner || undefined,
    write: writer(record.key),
    reword: (/** @type {string} */ text) => (text ? [updating(record, { text })] : writer(record.key)(text)),
  }));
  return { entries, write: writer(), suggest };
}

function answerColumn() {
  const column = choiceColumn("answer", gettext("Answer"), () => config.answers, { width: 8.5 });
  /** @type {(line: Line) => Cell} */
  const cell = (line) => {
    const plain = column.cell(line);
    // "na" is also how "não" begins.
    const isShort = (/** @type {string} */ text) =>
      NOT_APPLICABLE.test(text) || (text.toLowerCase() === "na" && !fold(config.answers[1][1]).startsWith("na"));
    return {
      ...plain,
      write: (text, chosen) =>
        isShort(text) ? line.set({ answer: "not_applicable" }) : (plain.write?.(text, chosen) ?? []),
    };
  };
  return { ...column, cell };
}

/** @returns {import("../grid/types.js").Column[]} */
export const questionColumns = () => [
  textColumn("topic", gettext("Topic"), { width: 10 }),
  textColumn("text", gettext("Question"), {
    width: 28,
    more: ({ item }) => ({ prefix: item && String(item.position) }),
  }),
  answerColumn(),
  textColumn("comment", gettext("Comment"), { width: 16 }),
  { id: "recommendations", label: gettext("Recommendations"), width: 18, cell: recommendationsCell },
  { id: "state", label: gettext("Status"), width: 13, shows: Object.values(config.states), cell: stateCell },
  choiceColumn("concern", gettext("Concern if"), () => config.answers.slice(0, 2), {
    width: 6.5,
    hidden:
      store.records.all("checklist").every((each) => each.library) &&
      !store.records.where("checklist_question", "concern", "yes").length,
  }),
];
