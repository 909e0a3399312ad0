// Human tasks, and the SPAR-H factors of the one that is chosen.
import "../core/study.js";
import { config, studyUrl } from "../core/config.js";
import { h, one } from "../core/dom.js";
import { written } from "../core/numbers.js";
import { store, updating } from "../core/store.js";
import { checkColumn, choiceColumn, numberColumn, resultColumn, textColumn } from "../grid/columns.js";
import { Grid } from "../grid/grid.js";
import { registerGrid } from "../grid/register.js";
import { showToolbar } from "../grid/toolbar.js";
import { picked } from "./choosing.js";
import { followRows, listedRows } from "./rows.js";
import { addSheetKeys, followChoice } from "./sheets.js";

/** @typedef {import("../grid/types.js").Column} Column */

const PARTS = { diagnosis: gettext("Diagnosis"), action: pgettext("SPAR-H", "Action") };
const SHORT_NAMES = { nureg: "NUREG", process: pgettext("SPAR-H", "Process") };
const MOST_LINKS = 12;

/** @type {Column["cell"]} */
function scenariosCell({ item }) {
  const started = new Set(store.records.where("lopa_scenario", "task", item?.id).map((scenario) => scenario.key));
  const rows = listedRows().filter((row) => started.has(row.scenario ?? ""));
  const view = rows
    .slice(0, MOST_LINKS)
    .map((row) => h("a", { href: studyUrl(`lopa/scenarios/${row.scenario}/`) }, row.number));
  return { view, className: "links", hint: rows.length > MOST_LINKS ? `+${rows.length - MOST_LINKS}` : undefined };
}

const tasks = registerGrid(one("#sheet"), {
  kind: "human_task",
  adding: { column: "name", prompt: gettext("Type a task") },
  columns: () => [
    textColumn("name", gettext("Task"), { width: 20 }),
    ...Object.entries(PARTS).map(([part, label]) => checkColumn(`has_${part}`, label, { width: 6.6 })),
    numberColumn("opportunities_per_year", gettext("Opportunities a year"), { width: 8.2 }),
    choiceColumn("dependence", gettext("Dependence"), () => config.dependences, {
      title: gettext("Dependence on an earlier error"),
    }),
    choiceColumn("profile", gettext("Profile in use"), () => config.profiles, { width: 11 }),
    resultColumn(
      "frequency",
      gettext("Errors a year"),
      ({ result }) =>
        result?.frequency == null ? { warning: gettext("Incomplete") } : { text: `${written(result.frequency)}` },
      { className: "number", width: 6.4 },
    ),
    textColumn("justification", gettext("Justification"), { width: 18 }),
    { id: "scenarios", label: gettext("Scenarios"), width: 12, cell: scenariosCell },
  ],
});
const chosen = followChoice(tasks, "human_task", "lopa/tasks/", () => factors.refresh());

/** @param {number | null | undefined} value */
const multiplier = (value) => (value === null ? gettext("fails") : `× ${written(value ?? 1)}`);

/** @type {(part: string, group: string) => Column[]} */
const partColumns = (part, group) => {
  const levelOf = (/** @type {any} */ { task, factor }) => task[part]?.[factor] ?? "nominal";
  /** @type {(cell: Column["cell"]) => Column["cell"]} */
  const ifPresent = (cell) => (line) => (line.task[`has_${part}`] === false ? {} : cell(line));
  /** @type {Column["cell"]} */
  const levelCell = (line) => {
    const levels = Object.keys(config.multipliers.nureg[part][line.factor]);
    const choices = levels.map((value) => ({ value, text: config.levels[value] }));
    return {
      text: config.levels[levelOf(line)] ?? levelOf(line),
      className: levelOf(line) === "nominal" ? "muted" : "",
      choices,
      write: (text, choice) => [
        updating(line.task, { [part]: { [line.factor]: picked(choices, text, choice) ?? (text || null) } }),
      ],
    };
  };
  return [
    { id: part, label: pgettext("SPAR-H", "Level"), group, width: 6.8, cell: ifPresent(levelCell) },
    ...Object.entries(SHORT_NAMES).map(([profile, label]) => ({
      id: `${part}-${profile}`,
      label,
      group,
      width: 5.5,
      className: "number",
      cell: ifPresent((line) => ({ text: multiplier(config.multipliers[profile][part][line.factor][levelOf(line)]) })),
    })),
  ];
};

const factors = new Grid(one("#factors"), {
  id: "spar-h",
  lines() {
    const task = chosen();
    return task
      ? Object.keys(config.factors).map((factor) => ({ key: `${task.key}-${factor}`, task, factor, set: () => [] }))
      : [];
  },
  columns: () => [
    { id: "factor", label: gettext("Factor"), width: 13, cell: ({ factor }) => ({ text: config.factors[factor] }) },
    ...Object.entries(PARTS).flatMap(([part, label]) => partColumns(part, label)),
  ],
});
addSheetKeys([tasks, factors]);
followRows();
showToolbar(tasks);
