import { config } from "../core/config.js";
import { builtInColumn } from "../core/study-form.js";

/**
 * A register's heading: its usual one, unless the study has renamed that column of the worksheet.
 * @param {string} id of a built-in column
 * @param {string} usual
 */
export function headingOf(id, usual) {
  const label = builtInColumn(id)?.label;
  const isRenamed = label !== config.form.columns.find((/** @type {{id: string}} */ each) => each.id === id)?.label;
  return label && isRenamed ? label : usual;
}
