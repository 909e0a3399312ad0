// Rating by pointing at the matrix, with the meaning of each level in sight.
import { canEdit } from "../core/config.js";
import { openDialog } from "../core/dialogs.js";
import { all, button, fill, h } from "../core/dom.js";
import { bandOf, bandText, levelOf, matrix, nameOf, paint, rangeText, severitiesOf, word } from "../core/matrix.js";
import { writtenInFull } from "../core/numbers.js";
import { store } from "../core/store.js";
import { fmeaScales } from "./fmea-picker.js";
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
  let category = Object.keys(severitiesOf(rating(line(), stage)))[0] ?? OVERALL;
  let hasOwnLikelihood = !!rating(line(), stage).likelihoods;
  const body = h("div", { class: "stack picker" });
  const title =
    [opened.number, opened.row?.consequence].filter(Boolean).join(" ").slice(0, 160) || gettext("Risk matrix");
  const dialog = openDialog(title, [body], "wide");

  /** @param {Record<string, any>} values */
  function save(values) {
    const steps = ratingSteps(line(), stage, values);
    const typed = [
      values.likelihood ?? values.likelihoods?.[category],
      values.severity?.[category] ?? values.quantities?.[category],
      values.detection,
    ]
      .filter(Boolean)
      .join(" × ");
    const note = { cell: `${opened.key}/${stage}.severity`, typed, label: `${opened.number} · ${STAGES[stage]}` };
    store.edit([...steps.slice(0, -1), { ...steps[steps.length - 1], note }], seen);
  }

  /** @type {(likelihood: Level, severity: Level) => void} */
  function choose(likelihood, severity) {
    const { categories } = matrix();
    const others = category === OVERALL ? categories.map(({ code }) => code) : [OVERALL];
    const isOwn = hasOwnLikelihood && category !== OVERALL;
    const shared = { likelihood: likelihood.code, likelihoods: category === OVERALL ? null : { [category]: null } };
    save({
      ...(isOwn ? { likelihoods: { [category]: likelihood.code } } : shared),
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
    const likelihood = now.likelihoods?.[category] ?? now.likelihood ?? bandOf(now.frequency)?.code;
    const { limits, unit = "" } = levelOf(matrix().categories, category) ?? /** @type {Record<string, any>} */ ({});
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
        const isChosen = level.code === likelihood && severity.code === severitiesOf(now)[category];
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
        h(
          "th",
          { scope: "row" },
          heading(severity),
          limits && h("small", {}, `${rangeText(limits[s - 1], limits[s])} ${unit}`),
          h("small", {}, meaning(severity)),
        ),
        buttons.map((each) => h("td", {}, each)),
      );
    });
    const corner = h("th", {}, h("small", {}, `${gettext("Severity")} ↓  ${gettext("Likelihood")} →`));
    return h("table", { class: "matrix" }, h("thead", {}, h("tr", {}, corner, head)), h("tbody", {}, rows.reverse()));
  }

  /** What only a category has: a likelihood of its own, and a quantity. */
  function refinements() {
    const level = levelOf(matrix().categories, category);
    if (!level) return false;
    const own = h("input", { type: "checkbox", checked: hasOwnLikelihood, disabled: !canEdit });
    own.addEventListener("change", () => {
      hasOwnLikelihood = own.checked;
    });
    const value = writtenInFull(rating(line(), stage).quantities?.[category]);
    const quantity = h("input", { value, size: 10, inputmode: "decimal", disabled: !canEdit });
    quantity.addEventListener("change", () => save({ quantities: { [level.code]: quantity.value.trim() || null } }));
    quantity.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      quantity.blur();
      dialog.close();
    });
    return h(
      "div",
      { class: "inline" },
      h("label", { class: "inline" }, own, gettext("A likelihood for each category")),
      h("span", { class: "spacer" }),
      level.limits && h("label", {}, gettext("Quantity") + (level.unit ? ` (${level.unit})` : ""), quantity),
    );
  }

  function draw() {
    const severity = severitiesOf(rating(line(), stage));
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
    const top = h("div", { class: "inline" }, categories.length > 1 && parts, h("span", { class: "spacer" }), stages);
    if (matrix().action_limits) {
      fill(
        body,
        top,
        fmeaScales(rating(line(), stage), category, save, () => dialog.close()),
      );
      return all("select", body)[0].focus();
    }
    fill(body, top, table(), refinements());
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
