// What the form would look like, and what saving it would do.
import { config, csrfHeader } from "../core/config.js";
import { h } from "../core/dom.js";
import { matrix, nameOf } from "../core/matrix.js";
import { format } from "../core/text.js";

/** @typedef {import("./draft.js").FormDraft} FormDraft */
/** @typedef {import("../core/form.js").FormColumn} FormColumn */
/** @typedef {{label: string, change: string, values: number, misfits: number}} Effect */
/** @typedef {{effects: Effect[], examples: Record<string, string[]>, renumbered: number, errors: string[]}} Outlook */

/** @type {(column: FormColumn, examples: Outlook["examples"]) => string} */
function sample({ id, type, choices }, examples) {
  if (type === "choice") return `${choices.join(" / ").slice(0, 30)} ▾`;
  if (type) return { number: "12", date: "2027-03-31", boolean: `${gettext("Yes")} / ${gettext("No")}` }[type] ?? "…";
  return { number: examples.row?.at(-1), recommendations: examples.recommendation?.at(-1) }[id] ?? "…";
}

/** @type {(draft: FormDraft, examples: Outlook["examples"]) => HTMLElement} */
export function previewTable(draft, examples) {
  const columns = draft.columns
    .filter((column) => !column.hidden && !column.when_used)
    .flatMap((column) =>
      column.by_category ? matrix().categories.map((each) => ({ ...column, label: nameOf(each) })) : [column],
    );
  const top = columns.map((column, index) => {
    if (!column.stage) return h("th", { rowspan: 2 }, column.label);
    if (columns[index - 1]?.stage === column.stage) return null;
    const end = columns.findIndex((each, at) => at > index && each.stage !== column.stage);
    return h("th", { colspan: (end < 0 ? columns.length : end) - index }, draft.stages[column.stage]);
  });
  const parts = columns.filter((column) => column.stage).map((column) => h("th", {}, column.label));
  const cells = columns.map((column) => h("td", {}, sample(column, examples)));
  return h("table", {}, h("thead", {}, h("tr", {}, top), h("tr", {}, parts)), h("tbody", {}, h("tr", {}, cells)));
}

/** @type {(errors: any) => string[]} */
const messagesIn = (errors) => (typeof errors === "string" ? [errors] : Object.values(errors).flatMap(messagesIn));

/**
 * @param {object} form
 * @returns {Promise<Outlook>}
 */
export async function outlookOf(form) {
  const nothing = { effects: [], examples: {}, renumbered: 0, errors: [] };
  try {
    const response = await fetch(config.previewUrl, {
      method: "POST",
      headers: { "Content-Type": "application/json", ...csrfHeader() },
      body: JSON.stringify({ form }),
    });
    const answer = await response.json();
    return { ...nothing, ...(response.ok ? answer : { errors: messagesIn(answer) }) };
  } catch {
    return { ...nothing, errors: [gettext("The server is out of reach.")] };
  }
}

/** @param {Outlook} outlook */
export function warningsOf({ effects, renumbered }) {
  const warnings = effects.map(({ label, change, values, misfits }) => {
    const said = [
      change === "removed" &&
        ngettext("%(values)s value goes out of sight.", "%(values)s values go out of sight.", values),
      change === "type" && ngettext("%(values)s value is read again.", "%(values)s values are read again.", values),
      misfits &&
        ngettext(
          "%(misfits)s value no longer fits. It is kept, and flagged.",
          "%(misfits)s values no longer fit. They are kept, and flagged.",
          misfits,
        ),
    ];
    return `${label}: ${format(said.filter(Boolean).join(" "), { values, misfits })}`;
  });
  const released = ngettext("%(count)s frozen number may change.", "%(count)s frozen numbers may change.", renumbered);
  return renumbered ? [...warnings, format(released, { count: renumbered })] : warnings;
}
