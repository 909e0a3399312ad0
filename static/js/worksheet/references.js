// A row that only says "see 2.1.3.1". It shows the rating of that row, which counts once.
import { fetchJson, studyUrl } from "../core/config.js";
import { h } from "../core/dom.js";
import { numberOf } from "../core/numbering.js";
import { store } from "../core/store.js";
import { studyForm } from "../core/study-form.js";
import { fold, format } from "../core/text.js";
import { isBegun } from "../grid/suggestions.js";
import { isInLoadedNode, LEVELS, nodeAbove } from "./lines.js";
import { referenceIn } from "./reference-text.js";

/** @typedef {import("../grid/types.js").Cell} Cell */
/** @typedef {import("../grid/types.js").Item} Item */
/** @typedef {import("../grid/types.js").Line} Line */
/** @typedef {{number: string, node: string}} Whereabouts */

const MOST = 7;
const PAUSE_MILLISECONDS = 150;
let timer = 0;
/** @type {(place: Whereabouts, key: string) => void} */
let jump = () => {};

/** @param {string} number */
export const seeing = (number) => format(gettext("See %(number)s"), { number });

/**
 * @param {Item} row
 * @returns {Whereabouts | undefined}
 */
function whereabouts(row) {
  if (isInLoadedNode(row)) return { number: numberOf(row), node: nodeAbove(row)?.key ?? "" };
  const noted = store.notes.referred?.[row.id];
  return noted && { ...noted, number: row.label || noted.number };
}

/**
 * The row at the end of the references, which has the rating. Undefined while it is on its way.
 * @param {Item} row
 */
export function referredTo(row) {
  /** @type {Item | undefined} */
  let target = row;
  // A loop may show for a moment, before the server refuses it.
  for (const passed = new Set(); target?.same_as; target = store.records.byId("row", target.same_as)) {
    if (passed.has(target)) return undefined;
    passed.add(target);
  }
  return target;
}

const knownRows = () =>
  store.records.all("row").flatMap((row) => {
    const number = whereabouts(row)?.number;
    return number ? [{ key: row.key, number, text: row.consequence ?? "" }] : [];
  });

/**
 * @param {Line} line
 * @param {string} query a number, or words
 * @param {(found: import("../grid/types.js").Suggestion[]) => void} offer
 */
function suggestRows(line, query, offer) {
  const near = knownRows().filter((row) => fold(row.number).startsWith(fold(query)) || isBegun(row, query));
  const show = (/** @type {typeof near} */ rows) => {
    const others = [...new Map(rows.map((row) => [row.key, row])).values()].filter(({ key }) => key !== line.key);
    offer(others.slice(0, MOST).map(({ key, number, text }) => ({ text: seeing(number), hint: text, value: key })));
  };
  show(near);
  timer = setTimeout(async () => {
    const { results } = await fetchJson("suggestions/rows/", { q: query }).catch(() => ({ results: [] }));
    show([...near, ...results]);
  }, PAUSE_MILLISECONDS);
}

/**
 * @param {Line} line
 * @param {string} text
 * @param {import("../grid/types.js").Suggestion} [chosen]
 */
function writing(line, text, chosen) {
  const { row } = line;
  const { name = "", isNumber = false } = referenceIn(text, studyForm().numbering) ?? {};
  const key = chosen?.value ?? (name && knownRows().find(({ number }) => fold(number) === fold(name))?.key);
  if (key) return line.set({ same_as: key, consequence: "" });
  if (isNumber) {
    return [
      ...line.ensure("row"),
      { op: "refer", kind: "row", key: line.key, number: name, values: { consequence: "" } },
    ];
  }
  // Words of its own may stand beside a reference. Words typed over a bare one take its place.
  const ends = (row?.same_as || row?.lost_reference) && !(text && row.consequence);
  return line.set({ consequence: text, ...(ends && { same_as: null }) });
}

/**
 * The consequence's cell, which makes and shows a reference.
 * @param {Line} line
 * @param {Cell} plain
 * @returns {Cell}
 */
export function referring(line, plain) {
  const { row } = line;
  /** @type {Cell} */
  const cell = {
    ...plain,
    write: (text, chosen) => writing(line, text, chosen),
    suggest(text, offer) {
      clearTimeout(timer);
      const reference = referenceIn(text, studyForm().numbering);
      plain.suggest?.(reference ? "" : text, offer);
      if (reference) suggestRows(line, reference.name, offer);
    },
  };
  if (row?.lost_reference) {
    const warning = format(gettext("It referred to a row that was deleted: %(text)s"), { text: row.lost_reference });
    return { ...cell, text: cell.text || seeing("?"), warning };
  }
  if (!row?.same_as) return cell;
  const target = store.records.byId("row", row.same_as);
  const place = target && whereabouts(target);
  const words = seeing(place?.number ?? "…");
  const link = h("a", { href: studyUrl(`go/row/${row.same_as}/`), "data-refers": line.key }, words);
  return {
    ...cell,
    text: row.consequence || words,
    view: row.consequence ? [h("span", {}, `${row.consequence} `), link] : link,
    hint: [referredTo(row)?.consequence, cell.hint].filter(Boolean).join(" · "),
    activate: () => place && jump(place, target.key),
  };
}

/**
 * In a reference, a column of a rating shows that of the other row, and takes no typing.
 * @param {import("../grid/types.js").Column["cell"]} cellFor
 * @param {boolean} isResult
 * @returns {import("../grid/types.js").Column["cell"]}
 */
export function borrowing(cellFor, isResult) {
  return (line) => {
    if (!line.row?.same_as && !line.row?.lost_reference) return cellFor(line);
    const row = referredTo(line.row);
    if (row?.lost_reference) {
      const flagged = isResult ? { placeholder: gettext("incomplete") } : {};
      return row === line.row ? { ...cellFor(line), ...flagged } : flagged;
    }
    if (!row) return { shown: "…", className: "muted" };
    const { write, activate, choices, className = "", ...shown } = cellFor({ ...line, row, item: row, key: row.key });
    const title = format(gettext("From row %(number)s, and counted there"), whereabouts(row) ?? { number: "…" });
    return { ...shown, title, className: `${className} borrowed` };
  };
}

/**
 * Whether a change may have renumbered a row in a node that this page does not follow.
 * @param {import("../core/records.js").Change} change
 */
function mayRenumber({ kind, action, before, after, id }) {
  if (kind !== "node" && !LEVELS.some((level) => level === kind)) return false;
  if (action === "update" && !["position", "serial", "node", "deviation", "cause"].some((name) => name in after))
    return false;
  return kind === "node" || !isInLoadedNode({ ...store.records.byId(kind, id), ...before, ...after, $kind: kind });
}

/** @param {import("./page.js").Worksheet} worksheet */
export function followReferences(worksheet) {
  const { grid } = worksheet;
  jump = ({ node }, key) => worksheet.goTo(node, [key], "consequence");
  grid.scroller.addEventListener("click", (event) => {
    const key = /** @type {HTMLElement} */ (event.target).dataset.refers;
    if (!key || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    grid.cellAt(grid.lineIndex(key), grid.columnIndex("consequence")).activate?.();
  });
  store.onChanges((changes) => {
    const isNew = changes.some(({ kind, after }) => {
      const target = kind === "row" && after?.same_as && store.records.byId("row", after.same_as);
      return kind === "row" && after?.same_as && !(target && whereabouts(target));
    });
    const isFar = (/** @type {string} */ id) => {
      const row = store.records.byId("row", Number(id));
      return row && !isInLoadedNode(row);
    };
    if (isNew || (Object.keys(store.notes.referred ?? {}).some(isFar) && changes.some(mayRenumber))) store.reloadSoon();
  });
}
