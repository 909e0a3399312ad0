// One module's rules as a table: a line for each case, and a column for each term of its last variable.
import "../core/study.js";
import { one } from "../core/dom.js";
import { store } from "../core/store.js";
import { format } from "../core/text.js";
import { choiceColumn } from "../grid/columns.js";
import { Grid } from "../grid/grid.js";
import { showToolbar } from "../grid/toolbar.js";
import {
  combinations,
  editing,
  edits,
  mayEdit,
  modules,
  offerRestoring,
  origins,
  ruleOf,
  SEPARATOR,
  termName,
  variableOf,
} from "./model.js";

/** @typedef {import("../grid/types.js").Column} Column */
/** @typedef {import("../grid/types.js").Line} Line */

const chooser = /** @type {HTMLSelectElement} */ (one("#module"));
const linked = new URLSearchParams(location.search).get("module") ?? "";
if (Object.hasOwn(modules, linked)) chooser.value = linked;

/** @returns {{module: string, variable: string, milder: string, worse: string}[]} */
const flags = () => edits()?.flags ?? [];

/**
 * @param {string} variable
 * @param {number} depth its place among the module's variables
 * @returns {Column}
 */
function conditionColumn(variable, depth) {
  return {
    id: variable,
    label: variableOf(variable).name,
    group: gettext("If"),
    width: 10,
    owner: (line) => [line.module, ...line.codes.slice(0, depth + 1)].join("|"),
    cell: (line) => ({ text: termName(variable, line.codes[depth]) }),
  };
}

/**
 * @param {string} module
 * @param {string} key
 */
function warningFor(module, key) {
  const own = flags().filter((flag) => flag.module === module);
  const [below, above] = [own.find((flag) => flag.worse === key), own.find((flag) => flag.milder === key)];
  const words = below
    ? gettext("Lower than a milder case (%(variable)s)")
    : gettext("Higher than a worse case (%(variable)s)");
  const flag = below ?? above;
  return flag && format(words, { variable: variableOf(flag.variable).name });
}

/**
 * @param {string} module
 * @param {string} code a term of the module's last variable
 */
function conclusionColumn(module, code) {
  const { variables, output } = modules[module];
  const terms = variableOf(output).terms.map((term) => term.code);
  const last = variables.at(-1);
  const names = { output: variableOf(output).name, variable: variableOf(last).name.toLowerCase() };
  const rule = (/** @type {Line} */ line) => ruleOf(module, [...line.codes, code]);
  const key = (/** @type {Line} */ line) => [...line.codes, code].join(SEPARATOR);
  return choiceColumn("conclusion", termName(last, code), () => terms.map((each) => [each, termName(output, each)]), {
    id: `then-${code}`,
    group: format(gettext("%(output)s, by %(variable)s"), names),
    width: 11,
    of: (line) => ({
      item: { $kind: "", id: 0, key: "", conclusion: rule(line).conclusion },
      set: ({ conclusion }) =>
        editing({ rules: { [module]: { [key(line)]: conclusion === rule(line).byDefault ? null : conclusion } } }),
    }),
    more: (line) => ({
      hint: origins[rule(line).origin],
      warning: warningFor(module, key(line)),
      className: `rule ${rule(line).origin}`,
      style: `--rank:${Math.max(0, terms.indexOf(rule(line).conclusion)) / (terms.length - 1)}`,
    }),
  });
}

const grid = new Grid(one("#sheet"), {
  id: "furia-rules",
  editable: () => mayEdit,
  columns() {
    const { variables } = modules[chooser.value];
    const conclusions = variableOf(variables.at(-1)).terms.map(({ code }) => conclusionColumn(chooser.value, code));
    return [...variables.slice(0, -1).map(conditionColumn), ...conclusions];
  },
  lines() {
    const module = chooser.value;
    const cases = combinations(modules[module].variables.slice(0, -1));
    return cases.map((codes) => ({ key: [module, ...codes].join("|"), module, codes, set: editing }));
  },
});

chooser.addEventListener("change", () => {
  history.replaceState(null, "", `?module=${chooser.value}`);
  grid.refresh();
  grid.cursor.put(0, 0);
});

store.watch(() => {
  const names = [...new Set(flags().map((flag) => modules[flag.module].name))].join(", ");
  const calm = mayEdit ? "" : gettext("Only a facilitator can change the terms and rules.");
  one("#flags").className = names ? "warning" : "muted";
  one("#flags").textContent = names ? format(gettext("A worse case rates lower in: %(names)s"), { names }) : calm;
});
offerRestoring();
showToolbar(grid);
