// The study's form, as hazop/form/form.py makes it: the method's columns, with the study's changes laid over them.

/**
 * @typedef {object} FormColumn As hazop/form/columns.py declares it.
 * @property {string} id
 * @property {string} label
 * @property {string} on the kind of record that holds the value
 * @property {string} field
 * @property {boolean} hidden
 * @property {boolean} when_used out of sight until a record has a value in it, or someone asks for it
 * @property {string} title
 * @property {string} stage
 * @property {string} part
 * @property {boolean} by_category it stands for one column for each consequence category
 * @property {string} type only a team's own column has one
 * @property {string[]} choices
 */
/** @typedef {{node: string, row: string, recommendation: string, frozen: boolean}} Numbering */
/** @typedef {{columns: FormColumn[], stages: Record<string, string>, numbering: Numbering}} Form */

/**
 * @param {Partial<FormColumn> & {id: string}} stored
 * @returns {FormColumn}
 */
export function ownColumn(stored) {
  const unused = { title: "", stage: "", part: "", by_category: false };
  const usual = { on: "row", field: "extra", hidden: false, when_used: false, type: "text", choices: [] };
  return { ...unused, ...usual, label: stored.id, ...stored };
}

/**
 * @param {Form} usual the method's, which a page has as `config.form`
 * @param {Record<string, any>} study
 * @returns {Form}
 */
export function formOf(usual, { form: stored = {}, extra_columns: names = [] }) {
  const builtIn = new Map(usual.columns.map((column) => [column.id, column]));
  /** @type {FormColumn[]} */
  const columns = (stored.columns ?? [])
    .filter((/** @type {FormColumn} */ each) => each.type || builtIn.has(each.id))
    .map((/** @type {FormColumn} */ each) => (each.type ? ownColumn(each) : { ...builtIn.get(each.id), ...each }));
  let place = 0;
  for (const column of usual.columns) {
    const listed = columns.findIndex((each) => !each.type && each.id === column.id);
    if (listed < 0) columns.splice(place, 0, column);
    place = (listed < 0 ? place : listed) + 1;
  }
  for (const id of names) if (!columns.some((each) => each.type && each.id === id)) columns.push(ownColumn({ id }));
  return {
    columns,
    stages: { ...usual.stages, ...stored.stages },
    numbering: { ...usual.numbering, ...stored.numbering },
  };
}

/**
 * False for a value that was stored before the column's type or choices changed.
 * @param {FormColumn} column
 * @param {unknown} value
 */
export function fits({ type, choices }, value) {
  if (type === "number" || type === "boolean") return typeof value === type;
  if (typeof value !== "string") return false;
  if (type === "date") return /^\d{4}-\d\d-\d\d$/.test(value) && !Number.isNaN(Date.parse(value));
  return type !== "choice" || choices.includes(value);
}
