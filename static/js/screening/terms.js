// Every variable's range and terms.
import "../core/study.js";
import { addCommands } from "../core/commands.js";
import { config } from "../core/config.js";
import { openDialog } from "../core/dialogs.js";
import { h, one } from "../core/dom.js";
import { store } from "../core/store.js";
import { format } from "../core/text.js";
import { numberColumn } from "../grid/columns.js";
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

/** @typedef {import("../grid/types.js").Line} Line */
/** @typedef {import("./model.js").Term} Term */

/**
 * @param {string} variable
 * @param {Term[]} terms
 * @param {Record<string, any>} [more]
 */
function withTerms(variable, terms, more = {}) {
  return editing({ variables: { [variable]: { terms: terms.map(({ code, peak }) => ({ code, peak })) } }, ...more });
}

/**
 * @param {string} variable
 * @returns {Line[]}
 */
function linesOf(variable) {
  const { terms, minimum, maximum } = variableOf(variable);
  return terms.map((term, index) => ({
    key: `${variable}|${term.code}`,
    item: { $kind: "", id: 0, key: "", minimum, maximum, peak: term.peak },
    variable,
    term,
    index,
    set: ({ peak, ...range }) =>
      peak === undefined
        ? editing({ variables: { [variable]: range } })
        : withTerms(variable, terms.with(index, { ...term, peak })),
  }));
}

/**
 * Edits the rules that name the line's term, in every module that reads its variable.
 * @param {Line} line
 * @param {(module: string, codes: string[], axis: number) => [string, string | null]} edit gives a key and its value
 */
function rulesNaming({ variable, term }, edit) {
  const entries = Object.entries(modules).flatMap(([module, { variables }]) => {
    const axis = variables.indexOf(variable);
    const naming = combinations(variables).filter((codes) => axis >= 0 && codes[axis] === term.code);
    return naming.length ? [[module, Object.fromEntries(naming.map((codes) => edit(module, codes, axis)))]] : [];
  });
  return { rules: Object.fromEntries(entries) };
}

/**
 * The new term peaks halfway to the next, and starts with this one's rules, so that no gap opens.
 * @param {Line} line
 * @param {string} code
 */
function addAfter(line, code) {
  const { terms, maximum } = variableOf(line.variable);
  const peak = (Number(line.term.peak) + Number(terms[line.index + 1]?.peak ?? maximum)) / 2;
  const copies = rulesNaming(line, (module, codes, axis) => [
    codes.with(axis, code).join(SEPARATOR),
    ruleOf(module, codes).conclusion,
  ]);
  store.edit(withTerms(line.variable, terms.toSpliced(line.index + 1, 0, { code, peak }), copies));
}

function askForTerm() {
  const { line } = grid;
  if (!line) return;
  const name = h("input", { required: true, maxlength: 40 });
  const onsubmit = () => addAfter(line, name.value.trim());
  const note = gettext("It goes after “%(term)s”, and starts with that term's rules.");
  openDialog(`${gettext("Add a term")} · ${variableOf(line.variable).name}`, [
    h("p", {}, format(note, { term: termName(line.variable, line.term.code) })),
    h(
      "form",
      { method: "dialog", class: "inline", onsubmit },
      h("label", {}, gettext("Term"), name),
      h("button", { class: "primary" }, gettext("Add a term")),
    ),
  ]);
}

function removeTerm() {
  const { line } = grid;
  if (!line) return;
  const dropped = edits() && rulesNaming(line, (_module, codes) => [codes.join(SEPARATOR), null]);
  store.edit(withTerms(line.variable, variableOf(line.variable).terms.toSpliced(line.index, 1), dropped));
}

/** @param {Line} line */
function originOf({ variable, term }) {
  const stored = store.notes.variables[variable].terms.find((/** @type {Term} */ each) => each.code === term.code);
  return origins[stored?.peak === term.peak ? stored.origin : "study"];
}

const owner = (/** @type {Line} */ line) => line.variable;
const range = { owner, group: gettext("Range"), width: 8 };
const grid = new Grid(one("#sheet"), {
  id: "furia-terms",
  editable: () => mayEdit,
  lines: () => Object.keys(config.furia.variables).flatMap(linesOf),
  columns: () => [
    {
      id: "variable",
      label: gettext("Variable"),
      width: 14,
      owner,
      cell: ({ variable }) => ({ text: variableOf(variable).name, hint: variableOf(variable).unit }),
    },
    numberColumn("minimum", gettext("Minimum"), range),
    numberColumn("maximum", gettext("Maximum"), range),
    {
      id: "term",
      label: gettext("Term"),
      width: 10,
      cell: (line) => ({ text: termName(line.variable, line.term.code) }),
    },
    numberColumn("peak", gettext("Peak"), { width: 8 }),
    { id: "origin", label: gettext("Origin"), width: 10, cell: (line) => ({ text: originOf(line) }) },
  ],
});

// Moving a peak changes its neighbours' origin too, and the server works that out.
store.onChanges((changes) => changes.some((change) => change.kind === "furia_model") && store.reloadSoon());
if (mayEdit) {
  addCommands(
    { group: "FURIA", label: gettext("Add a term"), place: "bar", run: askForTerm },
    { group: "FURIA", label: gettext("Remove the term"), place: "bar", run: removeTerm },
  );
}
offerRestoring();
showToolbar(grid);
