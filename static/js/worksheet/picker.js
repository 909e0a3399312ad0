// Rating by pointing at the matrix, with the meaning of each level in sight.
import { canEdit } from "../core/config.js";
import { openDialog } from "../core/dialogs.js";
import { all, button, fill, h } from "../core/dom.js";
import { bandOf, bandText, levelOf, matrix, nameOf, paint, word } from "../core/matrix.js";
import { store } from "../core/store.js";
import { rating, ratingSteps } from "./rating-steps.js";
import { STAGES } from "./words.js";

/** @typedef {import("../core/matrix.js").Level} Level */

const OVERALL = "overall";
/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

/**
 * @param {import("../grid/types.js").Line} opened
 * @param {string} firstStage
 */
export function openPicker(opened, firstStage) {
  const seen = store.sequence;
  const line = () => ({ ...opened, row: store.records.get("row", opened.key) });
  let stage = firstStage;
  let category = Object.keys(rating(line(), stage).severity ?? {})[0] ?? OVERALL;
  const body = h("div", { class: "stack picker" });
  const title =
    [opened.number, opened.row?.consequence].filter(Boolean).join(" ").slice(0, 160) || gettext("Risk matrix");
  const dialog = openDialog(title, [body], "wide");

  /** @param {Record<string, any>} values */
  function save(values) {
    const steps = ratingSteps(line(), stage, values);
    const typed = [values.likelihood, values.severity[category]].filter(Boolean).join(" × ");
    const note = { cell: `${opened.key}/${stage}.severity`, typed, label: `${opened.number} · ${STAGES[stage]}` };
    store.edit([...steps.slice(0, -1), { ...steps[steps.length - 1], note }], seen);
  }

  /** @type {(likelihood: Level, severity: Level) => void} */
  function choose(likelihood, severity) {
    const { categories } = matrix();
    const others = category === OVERALL ? categories.map(({ code }) => code) : [OVERALL];
    save({
      likelihood: likelihood.code,
      severity: { ...Object.fromEntries(others.map((code) => [code, null])), [category]: severity.code },
    });
    const next = category !== OVERALL && categories[categories.findIndex(({ code }) => code === category) + 1];
    if (!next) return dialog.close();
    category = next.code;
    draw();
  }

  /** @type {(options: [string, string][], chosen: string, set: (value: string) => void) => HTMLElement} */
  const switches = (options, chosen, set) =>
    h(
      "div",
      { class: "inline" },
      options.map(([value, label]) => {
        const press = () => {
          set(value);
          draw();
        };
        return button(label, press, { "aria-pressed": String(value === chosen) });
      }),
    );

  function table() {
    const { likelihoods, severities, classes, cells } = matrix();
    const now = rating(line(), stage);
    const likelihood = now.likelihood ?? bandOf(now.frequency)?.code;
    const heading = (/** @type {Level} */ level) => h("b", {}, `${level.code} ${level.name && nameOf(level)}`);
    const meaning = (/** @type {Level} */ { descriptions }) =>
      (category === OVERALL ? Object.values(descriptions) : [descriptions[category]])
        .map((each) => word(each))
        .join(" · ");
    const head = likelihoods.map((level, index) =>
      h(
        "th",
        { scope: "col" },
        heading(level),
        h("small", {}, bandText(likelihoods, index)),
        h("small", {}, word(level.description)),
      ),
    );
    const rows = severities.map((severity, s) => {
      const buttons = likelihoods.map((level, l) => {
        const riskClass = levelOf(classes, cells[s][l]);
        const name = riskClass ? nameOf(riskClass) : "–";
        const isChosen = level.code === likelihood && severity.code === now.severity?.[category];
        return button(name, () => canEdit && choose(level, severity), {
          style: paint(riskClass),
          "aria-current": isChosen && "true",
          "aria-label": `${level.code} × ${severity.code}: ${name}`,
          "data-start": level.code === likelihood,
        });
      });
      return h(
        "tr",
        {},
        h("th", { scope: "row" }, heading(severity), h("small", {}, meaning(severity))),
        buttons.map((each) => h("td", {}, each)),
      );
    });
    const corner = h("th", {}, h("small", {}, `${gettext("Severity")} ↓  ${gettext("Likelihood")} →`));
    return h("table", { class: "matrix" }, h("thead", {}, h("tr", {}, corner, head)), h("tbody", {}, rows.reverse()));
  }

  function draw() {
    const { severity = {} } = rating(line(), stage);
    /** @type {[string, string][]} */
    const categories = [{ code: OVERALL, name: gettext("Overall") }, ...matrix().categories].map((each) => [
      each.code,
      [nameOf(each), severity[each.code]].filter(Boolean).join(": "),
    ]);
    const stages = switches(Object.entries(STAGES), stage, (value) => {
      stage = value;
    });
    const parts = switches(categories, category, (value) => {
      category = value;
    });
    fill(body, h("div", { class: "inline" }, parts, h("span", { class: "spacer" }), stages), table());
    (
      all("td [aria-current]", body)[0] ??
      all("td [data-start]", body).at(-1) ??
      all("tr:last-child td button", body)[0]
    ).focus();
  }

  body.addEventListener("keydown", (event) => {
    const cell = /** @type {Element} */ (event.target).closest("td");
    const row = /** @type {HTMLTableRowElement | undefined} */ (cell?.parentElement);
    if (!cell || !row || !ARROWS[event.key]) return;
    event.preventDefault();
    const [down, right] = ARROWS[event.key];
    row.closest("table")?.rows[row.rowIndex + down]?.cells[cell.cellIndex + right]?.querySelector("button")?.focus();
  });
  draw();
}
