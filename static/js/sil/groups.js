// The sheet of one function's voting groups.
import { config } from "../core/config.js";
import { store, updating } from "../core/store.js";
import { choiceColumn, numberColumn, referenceColumn, textColumn } from "../grid/columns.js";
import { registerGrid } from "../grid/register.js";
import { datum, typeOf } from "./failure-data.js";
import { currentFunction } from "./frame.js";
import { figure } from "./results.js";
import { suggestDevices, tagsOf, tagsView, withDevices } from "./tags.js";
import { intervalColumn, percentColumn, rateCell, rateColumn } from "./units.js";
import { outcomeColumn } from "./working.js";

/** @typedef {import("../grid/types.js").Column} Column */
/** @typedef {import("../grid/types.js").Item} Item */

const ownGroups = () => store.records.children("voting_group", currentFunction());

/** @param {Item | undefined} group */
const isCertified = (group) => !!(group?.certified_pfd || group?.certified_pfh);

/**
 * Marks a blank that the result is waiting for, and mutes a figure that a certificate replaces.
 * @param {Column} column
 * @returns {Column}
 */
function marked(column) {
  const isCalculation = !["devices", "certified_pfd", "certified_pfh"].includes(column.id);
  return {
    ...column,
    cell(line) {
      const blanks = currentFunction()?.result?.missing ?? [];
      const isNeeded = blanks.some(
        (/** @type {any} */ each) => each.group === line.item?.id && each.field === column.id,
      );
      const className = isCalculation && isCertified(line.item) ? "muted" : undefined;
      return { ...column.cell(line), className, placeholder: isNeeded ? "?" : undefined };
    },
  };
}

/**
 * Shows the highest among the group's devices, which is what the equations take, and writes to them all.
 * @param {string} field
 * @param {string} label
 * @param {string} title
 * @returns {Column}
 */
function deviceRateColumn(field, label, title) {
  /** @type {Column["cell"]} */
  const cell = ({ item }) => {
    const devices = store.records.linked(item, "devices");
    if (!devices.length) return {};
    const rates = devices.map((device) => datum(device, field) ?? "");
    const shown = rateCell(rates.find((rate) => typeof rate !== "number") ?? Math.max(...rates));
    return {
      ...shown,
      hint: new Set(rates).size > 1 && shown.text ? gettext("the highest") : shown.hint,
      warning: devices.some((device) => typeOf(device) && device[field] != null) ? gettext("its own") : shown.warning,
      write: (text) => devices.map((device) => updating(device, { [field]: text })),
    };
  };
  return { id: field, label, title, width: 5.2, className: "number", cell };
}

/**
 * Gives one type to all of the group's devices.
 * @returns {Column}
 */
function typeColumn() {
  const namesOf = (/** @type {Item | undefined} */ group) =>
    new Set(store.records.linked(group, "devices").map((device) => typeOf(device)?.name ?? "—"));
  return referenceColumn("device_type", gettext("Device type"), "device_type", (type) => type.name, {
    width: 10,
    of({ item }) {
      const devices = store.records.linked(item, "devices");
      const set = (/** @type {Record<string, any>} */ values) => devices.map((device) => updating(device, values));
      return devices.length ? { item: devices[0], set } : undefined;
    },
    more: ({ item }) => (namesOf(item).size > 1 ? { text: "", shown: [...namesOf(item)].join(", ") } : {}),
  });
}

/** @returns {Column[]} */
function columns() {
  const [test, repair, certified] = [gettext("Proof test"), gettext("Repair"), gettext("Certified")];
  const [common, strokes] = [gettext("Common cause"), gettext("Partial stroke")];
  const highDemand = currentFunction()?.result?.high_demand;
  const showsPfh = highDemand || ownGroups().some((group) => group.certified_pfh);
  /** @type {Column} */
  const devices = {
    id: "devices",
    label: gettext("Devices"),
    width: 14,
    cell: ({ item, set }) => ({
      text: tagsOf(item),
      view: tagsView(item),
      suggest: suggestDevices,
      write: (text) => withDevices(text, item, set),
    }),
  };
  const figures = [
    deviceRateColumn("lambda_du", "λDU", gettext("Dangerous undetected failure rate")),
    deviceRateColumn("lambda_dd", "λDD", gettext("Dangerous detected failure rate")),
    percentColumn("beta", "β", { group: common, width: 3.4 }),
    percentColumn("beta_d", "βD", { group: common, width: 3.4 }),
    intervalColumn("test_interval_h", gettext("Interval"), { group: test, width: 5.2 }),
    percentColumn("test_coverage", gettext("Coverage"), { group: test, width: 5.8 }),
    intervalColumn("mission_h", gettext("Mission"), {
      group: test,
      width: 4.8,
      title: gettext("Mission time: when what the test misses is found"),
    }),
    intervalColumn("mttr_h", "MTTR", {
      group: repair,
      width: 3.7,
      title: gettext("Time to restore after a detected failure"),
    }),
    intervalColumn("mrt_h", "MRT", { group: repair, width: 3.7, title: gettext("Time to repair after a proof test") }),
    intervalColumn("pst_interval_h", gettext("Interval"), { group: strokes, width: 5.2 }),
    percentColumn("pst_coverage", gettext("Coverage"), { group: strokes, width: 5.8 }),
    numberColumn("certified_pfd", "PFD", { group: certified, width: 5.6 }),
    rateColumn("certified_pfh", "PFH", { group: certified, width: 5.6, hidden: !showsPfh }),
  ];
  const measure = highDemand ? "PFH" : gettext("PFDavg");
  return [
    choiceColumn("role", gettext("Group"), () => config.subsystems, { width: 6.8 }),
    marked(devices),
    ...(store.records.all("device_type").length ? [typeColumn()] : []),
    textColumn("voting", gettext("Voting"), {
      width: 4.6,
      className: "centre",
      more: ({ item }) => ({ warning: item?.lapsed?.channels && gettext("lapsed") }),
    }),
    ...figures.map(marked),
    outcomeColumn("outcome", measure, (each) => ({ text: figure(each[highDemand ? "pfh" : "pfd"]) || "—" }), {
      width: 5.6,
    }),
  ];
}

/** @param {HTMLElement} element */
export function groupsGrid(element) {
  return registerGrid(element, {
    kind: "voting_group",
    columns,
    records: ownGroups,
    adding: { column: "role", prompt: gettext("Add a group"), values: () => ({ function: config.function }) },
  });
}
