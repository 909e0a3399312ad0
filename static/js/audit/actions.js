// What the register knows of an action besides its own fields, and what this user may do with it.
import { canEdit, config } from "../core/config.js";
import { h } from "../core/dom.js";
import { store } from "../core/store.js";

/** @typedef {import("../core/records.js").Item} Item */

/** @param {string} [status] a new action has none until the server has it */
export const isUnfinished = (status = "open") => status === "open" || status === "in_progress";

/** @param {Item} action */
export const isOverdue = (action) =>
  isUnfinished(action.status) && /^\d{4}-\d\d-\d\d$/.test(action.due) && action.due < store.notes.today;

/** @type {(action: Item) => {priority: string, rows: [number, string, string][]}} */
export const notesOn = (action) => store.notes.actions[action.id] ?? { priority: "incomplete", rows: [] };

/** @param {Item} action */
export const mayAnswer = (action) => canEdit || (action.assignee === config.user && action.status !== "verified");

/** @returns {[string, string][]} */
export const settableStatuses = () =>
  config.statuses.filter((/** @type {string[]} */ [code]) => canEdit || code !== "verified");

/** @param {Item} action */
export const evidenceOf = (action) => store.records.where("evidence", "recommendation", action.id);

/** @param {Item} action */
export function priorityChip(action) {
  const { priority } = notesOn(action);
  return h("span", { class: `chip priority-${priority}` }, config.priorities[priority]);
}

/** @returns {import("../grid/types.js").Suggestion[]} members first, then the other owners in this study */
export function knownOwners() {
  /** @type {[string, string][]} */
  const members = store.notes.members;
  const names = members.flat();
  const offered = members.map(([username, name]) => {
    const isUnique = name && names.indexOf(name) === names.lastIndexOf(name);
    return { text: isUnique ? name : username, hint: `@${username}` };
  });
  const others = store.records.all("recommendation").filter((each) => each.owner && !each.assignee);
  const elsewhere = (store.notes.others?.owners ?? []).filter(
    (/** @type {string} */ each) => each && !names.includes(each),
  );
  return [...offered, ...[...new Set([...others.map((each) => each.owner), ...elsewhere])].map((text) => ({ text }))];
}
