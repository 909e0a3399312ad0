// Each group's results side by side, with the choice of those that count.

import { config } from "../core/config.js";
import { written } from "../core/numbers.js";
import { store } from "../core/store.js";
import { checkColumn, PENDING, textColumn } from "../grid/columns.js";
import { registerGrid } from "../grid/register.js";
import { currentFunction } from "./frame.js";
import { figure, isOvertaken, silName } from "./results.js";
import { tagsOf } from "./tags.js";

/** @typedef {import("../grid/types.js").Cell} Cell */
/** @typedef {import("../grid/types.js").Column} Column */
/** @typedef {import("../grid/types.js").Item} Item */

const NOT_ASSESSED = { text: gettext("Not assessed"), className: "muted" };

/** @type {(id: string, label: string, cellFor: (outcome: any, group: Item) => Cell, options?: Partial<Column>) => Column} */
export const outcomeColumn = (id, label, cellFor, options = {}) => ({
  id,
  label,
  width: 7.4,
  className: "number",
  cell({ item }) {
    const owner = currentFunction();
    if (!item || !owner) return {};
    const outcome = owner.result?.groups?.find((/** @type {Item} */ each) => each.id === item.id);
    return isOvertaken(owner) || !outcome ? PENDING : cellFor(outcome, item);
  },
  ...options,
});

/** @type {(text: string, counts: boolean) => Cell} */
const counted = (text, counts) => (counts ? { text, style: "font-weight:650" } : { text, className: "muted" });

/** @type {(outcome: any, group: Item) => Cell} */
function routeCell({ sil_route_1h: sil, sff }, group) {
  // Rounded down: 89.99% is not in the band that starts at 90%.
  const hint = sff === null ? undefined : `SFF ${written(Math.floor(sff * 1000 + 1e-9) / 10)}%`;
  return { ...(sil ? counted(silName(sil), group.route_1h) : NOT_ASSESSED), hint };
}

/** @returns {Column[]} */
function columns() {
  const [pfd, architecture, spurious] = [gettext("PFDavg"), gettext("Architecture"), gettext("Spurious trips")];
  const roles = Object.fromEntries(config.subsystems);
  return [
    {
      id: "name",
      label: gettext("Group"),
      width: 16,
      cell: ({ item }) => ({ text: `${roles[item?.role] ?? ""} ${item?.voting ?? ""} ${tagsOf(item)}` }),
    },
    outcomeColumn("annex_b", gettext("Annex B"), (o, g) => counted(figure(o.pfd_annex_b) || "—", !g.integrated), {
      group: pfd,
    }),
    outcomeColumn("integral", gettext("Integrated"), (o, g) => counted(figure(o.pfd_integrated) || "—", g.integrated), {
      group: pfd,
    }),
    checkColumn("integrated", gettext("Use the integral"), { group: pfd }),
    outcomeColumn(
      "tolerance",
      gettext("By fault tolerance"),
      (o, g) => ({
        ...counted(silName(o.sil_by_tolerance), !g.route_1h),
        hint: `${gettext("HFT")} ${o.fault_tolerance}`,
      }),
      { group: architecture },
    ),
    outcomeColumn("route", gettext("By route 1H"), routeCell, { group: architecture }),
    checkColumn("route_1h", gettext("Use route 1H"), { group: architecture }),
    outcomeColumn(
      "spurious",
      gettext("A year"),
      (o) => (o.spurious_rate === null ? NOT_ASSESSED : { text: figure(o.spurious_rate) }),
      {
        group: spurious,
        title: gettext("It needs λS, β with several channels, and MTTR where several must agree"),
      },
    ),
    checkColumn("detected_trips", gettext("Detected failures trip"), { group: spurious, width: 7.4 }),
    textColumn("action", gettext("Action on a trip"), { width: 9 }),
    textColumn("source", gettext("Source"), { width: 12 }),
  ];
}

/** @param {HTMLElement} element */
export function workingGrid(element) {
  const records = () => store.records.children("voting_group", currentFunction());
  return registerGrid(element, { kind: "voting_group", id: "group_working", columns, records, fixedLines: true });
}
