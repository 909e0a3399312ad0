// The previous incidents that a row covers. The column appears once the study has any.
import { store } from "../core/store.js";
import { matches } from "../grid/suggestions.js";

/** @typedef {import("../grid/types.js").Cell} Cell */

/** @type {(line: import("../grid/types.js").Line) => Cell} */
function cell(line) {
  const incidents = store.records.all("incident");
  const covered = incidents.filter((each) => line.row && each.rows?.includes(line.row.id));
  const choices = incidents.filter((each) => !covered.includes(each)).map(({ key, text }) => ({ text, value: key }));
  /** @type {(op: string, key: string) => import("../grid/types.js").Step} */
  const step = (op, key) => ({ op, kind: "incident", key, field: "rows", target: line.key });
  /** @type {(replaces?: string) => Cell["write"]} */
  const writer = (replaces) => (text, chosen) => {
    const found = matches(choices, text);
    const key = chosen?.value ?? (found.length === 1 ? found[0].value : text);
    return [
      ...(replaces ? [step("uncite", replaces)] : []),
      ...(text ? [...line.ensure("row"), step("cite", key)] : []),
    ];
  };
  const entries = covered.map(({ key, text, date }) => ({ key, text, hint: date ?? undefined, write: writer(key) }));
  return { entries, choices, write: writer() };
}

/** @param {import("../worksheet/page.js").Worksheet} worksheet */
export default function extend(worksheet) {
  worksheet.addColumns(() => {
    if (!store.records.all("incident").length) return [];
    return [{ id: "incidents", label: gettext("Previous incidents"), width: 10, hidden: true, cell }];
  });
}
