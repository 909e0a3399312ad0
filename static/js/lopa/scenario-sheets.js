// The four sheets of one scenario's page.
import { canEdit, config } from "../core/config.js";
import { h, one } from "../core/dom.js";
import { matrix, nameOf } from "../core/matrix.js";
import { numberOf } from "../core/numbering.js";
import { store, updating } from "../core/store.js";
import { newKey } from "../core/text.js";
import {
  checkColumn,
  choiceColumn,
  fieldColumn,
  numberColumn,
  PENDING,
  referenceColumn,
  textColumn,
} from "../grid/columns.js";
import { Grid } from "../grid/grid.js";
import { lineOf, registerGrid } from "../grid/register.js";
import { matches } from "../grid/suggestions.js";
import { citing, unciting } from "./citing.js";
import { initiatingColumns } from "./initiating.js";
import { terms } from "./library.js";
import { creditOf, hasLapsed, isUnsettled, justificationWarning } from "./results.js";
import { layerColumns, usageColumn } from "./safeguard-columns.js";
import { categoryNames } from "./scenario-columns.js";

/** @typedef {import("../grid/types.js").Column} Column */
/** @typedef {import("../grid/types.js").Item} Item */
/** @typedef {import("../grid/types.js").Line} Line */

export const theScenario = () => store.records.get("lopa_scenario", config.scenario);
export const theRow = () => store.records.byId("row", theScenario()?.row);

function initiatingSheet() {
  const lines = () =>
    [theScenario() ?? []].flat().map((scenario) => ({ ...lineOf(scenario), scenario, remove: () => [] }));
  return new Grid(one("#initiating"), { id: "lopa-initiating", lines, columns: () => initiatingColumns(false) });
}

/** @returns {Column} */
function categoriesColumn() {
  return fieldColumn("categories", gettext("Applies to"), { width: 12 }, (codes, set) => ({
    text: Array.isArray(codes) ? categoryNames(codes) : (codes ?? ""),
    placeholder: gettext("All categories"),
    suggest(text, offer) {
      const [, before = "", last = text] = /^(.*,\s*)(.*)$/s.exec(text) ?? [];
      const names = matches(
        matrix().categories.map((category) => ({ text: nameOf(category) })),
        last,
      );
      offer(names.map((name) => ({ text: before + name.text })));
    },
    write: (text) => set(text),
  }));
}

function factorSheet() {
  return registerGrid(one("#factors"), {
    kind: "lopa_factor",
    records: () => store.records.children("lopa_factor", theScenario()),
    adding: {
      column: "name",
      prompt: gettext("Add one, such as ignition or time at risk"),
      // The cautious kind: an enabling condition also lowers the demand on the safety function.
      values: () => ({ scenario: config.scenario, role: "modifier" }),
    },
    columns: () => [
      textColumn("name", gettext("Description"), { width: 26 }),
      choiceColumn("role", gettext("Type of factor"), () => config.roles, { width: 13 }),
      numberColumn("probability", gettext("Probability"), { width: 7.4 }),
      numberColumn("hours_a_year", gettext("or hours a year"), { width: 8.9 }),
      categoriesColumn(),
      textColumn("justification", gettext("Justification"), {
        width: 22,
        more: ({ item }) => ({ warning: justificationWarning(item, "justification") }),
      }),
    ],
  });
}

/**
 * A sheet of the records that the row cites. Its last line cites another, and deleting a line only unlinks it.
 * @param {string} id
 * @param {{field: string, kind: string, label: string, prompt: string}} cited
 * @param {(scenario: Item, row: Item) => Item[]} records
 * @param {(scenario: Item, row: Item, key: string) => import("../grid/types.js").Cell} adding
 * @param {() => Column[]} columns
 */
function citedSheet(id, { field, kind, label, prompt }, records, adding, columns) {
  let spareKey = newKey();
  const lines = () => {
    const [scenario, row] = [theScenario(), theRow()];
    if (!scenario || !row) return [];
    if (store.records.get(kind, spareKey)) spareKey = newKey();
    /** @type {Line[]} */
    const real = records(scenario, row).map((item) => ({
      ...lineOf(item),
      scenario,
      remove: () => unciting(row, field, item),
    }));
    return canEdit
      ? [...real, { key: spareKey, ghost: true, set: () => [], add: adding(scenario, row, spareKey) }]
      : real;
  };
  /** @type {Column["cell"]} */
  const textCell = ({ item, add, set, remove, scenario }) => {
    if (!item) return { ...add, placeholder: prompt };
    const row = /** @type {Item} */ (theRow());
    const onRow = citing(row, field, kind);
    // Others may cite the record, so typing over it cites another here. F2 rewords it everywhere.
    /** @type {import("../grid/types.js").Cell["write"]} */
    const write = (text, chosen) => {
      if (!text) return remove();
      const [step] = onRow.write?.(text, chosen) ?? [];
      const claim = scenario.layers.includes(item.id) && kind === "safeguard";
      const claiming = { ...step, kind: scenario.$kind, key: scenario.key, field: "layers" };
      return [{ ...step, replaces: item.key }, ...(claim ? [claiming] : [])];
    };
    const prefix = kind === "recommendation" ? numberOf(item) : undefined;
    const reword = (/** @type {string} */ text) => set({ text });
    return { entries: [{ key: item.key, text: item.text, prefix, suggest: onRow.suggest, write, reword }] };
  };
  /** @type {(column: Column) => Column} */
  const blankWhenAdding = (column) => ({ ...column, cell: (line) => (line.ghost ? {} : column.cell(line)) });
  const all = () => [{ id: "text", label, width: 22, cell: textCell }, ...columns().map(blankWhenAdding)];
  return new Grid(one(`#${id}`), { id: `lopa-${id}`, lines, columns: all });
}

/** @type {(id: string, label: string, title: string, isOn: (scenario: Item, item: Item) => boolean, steps: (scenario: Item, item: Item, on: boolean) => any[]) => Column} */
const switchColumn = (id, label, title, isOn, steps) =>
  checkColumn(id, label, {
    title,
    width: 4.6,
    of: ({ scenario, item }) =>
      item && { item: { ...item, [id]: isOn(scenario, item) }, set: (values) => steps(scenario, item, values[id]) },
  });

/** @type {Column["cell"]} */
function creditCell({ scenario, item }) {
  if (!item) return {};
  const isSif = scenario.sif === item.id;
  if (!isSif && !scenario.layers.includes(item.id)) return { text: gettext("Not claimed"), className: "muted" };
  if (isUnsettled(scenario)) return PENDING;
  const { text, rules, withheld } = creditOf(scenario, item);
  const view = h("b", { class: withheld && "danger" }, isSif ? gettext("Being sized") : text);
  return { text, view, hint: isSif ? text : undefined, warning: rules };
}

function layerSheet() {
  const prompt = gettext("Add a safeguard");
  return citedSheet(
    "layers",
    { field: "safeguards", kind: "safeguard", label: gettext("Safeguard"), prompt },
    (scenario, row) => [
      ...new Set([...store.records.linked(row, "safeguards"), ...store.records.linked(scenario, "layers")]),
    ],
    (scenario, _row, key) => citing(scenario, "layers", "safeguard", key),
    () => [
      switchColumn(
        "claimed",
        gettext("Layer"),
        gettext("Claim it as a layer in this scenario"),
        (scenario, item) => scenario.layers.includes(item.id),
        (scenario, item, on) => [{ ...unciting(scenario, "layers", item)[0], op: on ? "cite" : "uncite" }],
      ),
      switchColumn(
        "sized",
        gettext("Size"),
        gettext("This is the safety function being sized, so it stays out of the product"),
        (scenario, item) => scenario.sif === item.id,
        (scenario, item, on) => [updating(scenario, { sif: on ? item.key : null })],
      ),
      ...layerColumns((line) => line, true),
      { id: "credit", label: gettext("Credit"), width: 16, cell: creditCell },
      {
        id: "override",
        label: gettext("Credit anyway, because"),
        width: 13,
        cell: ({ scenario, key }) => ({
          text: scenario.justifications?.[key] ?? "",
          warning: hasLapsed(scenario, key) ? gettext("Lapsed: write it anew") : undefined,
          write: (text) => [updating(scenario, { justifications: { [key]: text || null } })],
        }),
      },
      usageColumn,
    ],
  );
}

function proposalSheet() {
  const isClosed = (/** @type {Line} */ { item }) => ["done", "verified", "rejected"].includes(item?.status);
  return citedSheet(
    "proposals",
    {
      field: "recommendations",
      kind: "recommendation",
      label: gettext("Recommendation"),
      prompt: gettext("Add a recommendation"),
    },
    (_scenario, row) => store.records.linked(row, "recommendations"),
    (_scenario, row, key) => citing(row, "recommendations", "recommendation", key),
    () => [
      numberColumn("proposed_pfd", gettext("Proposed PFD"), {
        width: 8.9,
        more: (line) => (isClosed(line) ? { hint: gettext("Closed, so not counted") } : {}),
      }),
      referenceColumn("proposed_for", gettext("Improves"), "safeguard", (safeguard) => safeguard.text, {
        more: () => ({ placeholder: gettext("A new layer") }),
      }),
      choiceColumn("proposed_type", gettext("Type of layer"), () => terms().layerTypes, { width: 9 }),
    ],
  );
}

/** From the top of the page. */
export const scenarioSheets = () => [initiatingSheet(), factorSheet(), layerSheet(), proposalSheet()];
