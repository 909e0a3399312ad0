// The form as it is being edited. It is saved as a whole, so that one undo takes it all back.
import { ownColumn } from "../core/form.js";

/** @typedef {import("../core/form.js").Form} Form */
/** @typedef {import("../core/form.js").FormColumn} FormColumn */

/** A column for each category crowds the list, so it is there only when it is always shown. @param {FormColumn} column */
export const isListed = (column) => !!column.type || !(column.hidden || (column.by_category && column.when_used));

export class FormDraft {
  /** @param {Form} form */
  constructor(form) {
    /** @type {Form} */
    const { columns, stages, numbering } = structuredClone(form);
    this.columns = columns;
    this.stages = stages;
    this.numbering = numbering;
  }

  /** A new column of the team's own. It takes its id when it is saved. */
  add() {
    const column = ownColumn({ id: "" });
    this.columns.push(column);
    return column;
  }

  /** @param {FormColumn} column */
  remove(column) {
    this.columns = this.columns.filter((each) => each !== column);
  }

  /**
   * @param {FormColumn} column
   * @param {FormColumn | undefined} other whose place it takes
   */
  moveTo(column, other) {
    if (!other) return;
    const place = this.columns.indexOf(other);
    this.remove(column);
    this.columns.splice(place, 0, column);
  }

  /**
   * @param {FormColumn} column
   * @param {1 | -1} by
   */
  move(column, by) {
    const listed = this.columns.filter(isListed);
    this.moveTo(column, listed[listed.indexOf(column) + by]);
  }

  /** As the server takes it. A new column's id is its name, so a removed one comes back with its values. */
  sent() {
    const ids = new Set(this.columns.map((column) => column.id));
    const freeId = (/** @type {string} */ name) => {
      let id = name;
      for (let count = 2; ids.has(id); count += 1) id = `${name} ${count}`;
      ids.add(id);
      return id;
    };
    const columns = this.columns
      .filter((column) => column.id || column.label.trim())
      .map(({ id, label, hidden, when_used, on, type, choices }) => ({
        id: id || freeId(label.trim()),
        label,
        hidden,
        when_used,
        ...(type && { on, type, choices: type === "choice" ? choices : [] }),
      }));
    return { columns, stages: this.stages, numbering: this.numbering };
  }
}
