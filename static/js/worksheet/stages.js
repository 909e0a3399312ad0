// The columns of the ratings, placed and named by the form.
import { carriedFrom } from "../assist/carrying.js";
import { worstSeverity } from "../core/matrix.js";
import { store } from "../core/store.js";
import { studyForm } from "../core/study-form.js";
import { format } from "../core/text.js";
import { roomFor } from "../grid/own-columns.js";
import { ratingColumns } from "./ratings.js";
import { borrowing } from "./references.js";
import { STAGES } from "./words.js";

/** @typedef {import("../core/form.js").FormColumn} FormColumn */
/** @typedef {import("../grid/types.js").Column} Column */
/** @typedef {import("../grid/types.js").Item} Item */

const BY_FREQUENCY = ["frequency", "fuzzy"];
/** What the ids of the columns by category begin with. @type {Record<string, string>} */
const ONE_OF = { likelihoods: "likelihood", severities: "severity", quantities: "quantity", risks: "risk" };

/** @type {(column: FormColumn, id: string) => boolean} */
const standsFor = ({ by_category, stage, part, id: own }, id) =>
  by_category ? id.startsWith(`${stage}.${ONE_OF[part]}.`) : id === own;

/**
 * A blank severity shows in grey the one that it will take.
 * @param {Column["cell"]} cellFor
 * @param {string} stage
 * @returns {Column["cell"]}
 */
const carrying = (cellFor, stage) => (line) => {
  const from = line.row?.ratings && carriedFrom(line.row.ratings, stage);
  if (!from) return cellFor(line);
  const title = format(gettext("Carried from “%(stage)s” once this stage has a likelihood"), { stage: STAGES[from] });
  return { ...cellFor(line), placeholder: worstSeverity(line.row.ratings[from].severity)?.code, title };
};

/**
 * @param {FormColumn} column
 * @param {string} id of one of the columns that it stands for
 * @param {Item[]} rows
 */
function isUsed({ stage, part, by_category }, id, rows) {
  const ratings = rows.flatMap((row) => row.ratings?.[stage] ?? []);
  const category = decodeURIComponent(id.split(".").slice(2).join("."));
  if (by_category) return ratings.some((each) => each[part === "severities" ? "severity" : part]?.[category] != null);
  return ratings.some((each) => !BY_FREQUENCY.includes(part) || each.frequency != null);
}

/**
 * @param {Item[]} rows of the open node
 * @param {boolean} isProjected
 * @returns {(column: FormColumn, usual: FormColumn) => Column[]} the columns that one of the form stands for
 */
export function stageColumns(rows, isProjected) {
  const declared = studyForm().columns.filter((column) => column.stage);
  const made = Object.keys(STAGES).flatMap(ratingColumns);
  // Three stages crowd a screen, so a study that keeps the usual columns shows the others only on request.
  const showsUsedStages = !!store.study.form?.columns?.length && !isProjected;
  // On the wall, a team that rates without frequencies gets the room of their columns.
  const isUnneeded = (/** @type {FormColumn} */ column) =>
    isProjected &&
    BY_FREQUENCY.includes(column.part) &&
    rows.some((row) => row.ratings?.[column.stage]) &&
    !isUsed(column, column.id, rows);
  return (column, usual) => {
    const { stage, part, label, by_category } = column;
    const own = made.filter(({ id }) => standsFor(column, id));
    // The matrix may have scales that the method's form does not know.
    const isUnplaced = (/** @type {Column} */ { id }) =>
      id.startsWith(stage) && !declared.some((each) => standsFor(each, id));
    const isRenamed = label !== usual.label;
    return [...(part === "risk" ? made.filter(isUnplaced) : []), ...own].map((each) => {
      const mayShow = column.when_used && (stage === "current" || showsUsedStages || !usual.when_used);
      const isOffered = part === "quantities" && !each.hidden;
      const isShown = isOffered || !column.when_used || (mayShow && isUsed(column, each.id, rows));
      // What this matrix has no use for stays out of sight.
      const isIdle = (each.detail && !by_category && column.hidden === usual.hidden) || isUnneeded(column);
      const cell = each.id === `${stage}.severity` ? carrying(each.cell, stage) : each.cell;
      const shown = {
        ...each,
        hidden: column.hidden || !isShown || isIdle,
        cell: borrowing(cell, each.id === `${stage}.risk`),
      };
      if (!own.includes(each) || (by_category && !isRenamed)) return shown;
      const name = by_category ? `${label}: ${each.title?.split(": ").at(-1)}` : label;
      return {
        ...shown,
        label: name,
        title: isRenamed ? name : column.title || name,
        width: roomFor(each.width, [name]),
      };
    });
  };
}
