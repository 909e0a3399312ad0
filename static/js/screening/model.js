// The study's terms and rules: the defaults, with its edits laid over them as fuzzyrisk/furia/edits.py does.
import { addCommands } from "../core/commands.js";
import { canEdit, config } from "../core/config.js";
import { toast } from "../core/dialogs.js";
import { valueAt } from "../core/records.js";
import { deleting, store, updating } from "../core/store.js";

/** @typedef {{code: string, peak: number | string}} Term */
/** @typedef {{name: string, unit: string, minimum: number, maximum: number, terms: Term[]}} Variable */

export const SEPARATOR = "/";
export const { modules, origins } = config.furia;
export const mayEdit = canEdit && config.role === "facilitator";

/** @returns {import("../core/records.js").Item | undefined} */
export function edits() {
  return store.records.all("furia_model")[0];
}

/**
 * @param {Record<string, any>} values
 * @returns {import("../core/records.js").Step[]}
 */
export function editing(values) {
  const record = edits();
  return [record ? updating(record, values) : { op: "create", kind: "furia_model", key: "furia-model", values }];
}

/**
 * @param {string} name
 * @returns {Variable}
 */
export function variableOf(name) {
  return { ...config.furia.variables[name], ...edits()?.variables?.[name] };
}

/**
 * @param {string} variable
 * @param {string} code
 * @returns {string}
 */
export function termName(variable, code) {
  return valueAt(config.furia.variables[variable].termNames, [code]) ?? code;
}

/**
 * Every way to take one term of each variable.
 * @param {string[]} variables
 */
export function combinations(variables) {
  let all = /** @type {string[][]} */ ([[]]);
  for (const name of variables)
    all = all.flatMap((codes) => variableOf(name).terms.map(({ code }) => [...codes, code]));
  return all;
}

/**
 * @param {string} module
 * @param {string[]} codes
 * @returns {{conclusion: string, origin: string, byDefault: string | undefined}}
 */
export function ruleOf(module, codes) {
  const key = codes.join(SEPARATOR);
  const [byDefault, origin] = modules[module].rules[key] ?? [];
  const conclusion = edits()?.rules?.[module]?.[key] ?? byDefault;
  return { conclusion, byDefault, origin: conclusion === byDefault ? origin : "study" };
}

export function offerRestoring() {
  const run = () => {
    const record = edits();
    if (record) store.edit([deleting(record)]);
    toast(
      record
        ? gettext("All terms and rules are the default again. Ctrl+Z brings yours back.")
        : gettext("This study uses the default terms and rules."),
    );
  };
  if (mayEdit)
    addCommands({ group: "FURIA", label: gettext("Restore the default terms and rules"), place: "menu", run });
}
