// The register of safety functions.
import "../core/study.js";
import { addCommands } from "../core/commands.js";
import { canEdit, config } from "../core/config.js";
import { button, fill, h, one } from "../core/dom.js";
import { deleting, store, updating } from "../core/store.js";
import { fold, format, newKey } from "../core/text.js";
import { checkColumn, numberColumn, PENDING, textColumn } from "../grid/columns.js";
import { lineOf, registerGrid } from "../grid/register.js";
import { showToolbar } from "../grid/toolbar.js";
import { showPager } from "../pages/pager.js";
import { everyKnown } from "./known.js";
import { figure, isOvertaken, pageOf, safeguardOf, silName, verdictChip } from "./results.js";
import { bare, suggestDevices, tagsOf, withDevices } from "./tags.js";

/** @typedef {import("../grid/types.js").Cell} Cell */
/** @typedef {import("../grid/types.js").Column} Column */
/** @typedef {import("../grid/types.js").Item} Item */
/** @typedef {import("../grid/types.js").Line} Line */

const MOST_NAMES = 8;

/** @param {Item} safeguard */
const isRegistered = (safeguard) =>
  safeguard.registered || store.records.children("safety_function", safeguard).length > 0;

/** @param {Line} line */
function ofSafeguard({ item }) {
  const safeguard = safeguardOf(item);
  return safeguard && lineOf(safeguard);
}

/**
 * A function extends a safeguard: the one chosen, the one with this tag or text, or a new one.
 * @param {Line} line
 * @returns {Cell}
 */
function newFunctionCell(line) {
  const safeguards = everyKnown("safeguard");
  return {
    suggest(text, offer) {
      const found = safeguards.filter((each) => fold(`${each.tag} ${each.text}`).includes(fold(text)));
      const free = found.filter((each) => !isRegistered(each)).slice(0, MOST_NAMES);
      offer(free.map((each) => ({ text: each.tag || each.text, hint: each.tag && each.text, value: each.key })));
    },
    write(text, chosen) {
      const isNamed = (/** @type {string} */ name) => bare(name) === bare(text);
      const same =
        safeguards.find((each) => isNamed(each.tag ?? "") || fold(each.text) === fold(text)) ??
        safeguards.find((each) => store.notes.names[each.id]?.some(isNamed));
      const known = chosen?.value ?? same?.key;
      if (known) return line.set({ safeguard: known });
      const [key, values] = [newKey(), { tag: text, text, layer_type: "sif" }];
      return [{ op: "create", kind: "safeguard", key, values }, ...line.set({ safeguard: key })];
    },
  };
}

/** @returns {Column} */
function tagColumn() {
  const column = textColumn("tag", gettext("Tag"), { width: 6.5, of: ofSafeguard });
  return { ...column, cell: (line) => (line.ghost ? newFunctionCell(line) : column.cell(line)) };
}

/**
 * An entry for each voting group.
 * @param {string} role
 * @param {string} label
 * @returns {Column}
 */
function groupsColumn(role, label) {
  /** @type {Column["cell"]} */
  const cell = ({ item }) => {
    const groups = store.records.children("voting_group", item).filter((group) => group.role === role);
    const entries = groups.map((group) => ({
      key: group.key,
      text: `${tagsOf(group)} (${group.voting})`.trim(),
      shown: group.voting === "1oo1" && tagsOf(group) ? tagsOf(group) : undefined,
      write: (/** @type {string} */ text) =>
        text ? withDevices(text, group, (values) => [updating(group, values)]) : [deleting(group)],
    }));
    const create = (/** @type {Record<string, any>} */ values) => [
      { op: "create", kind: "voting_group", key: newKey(), values: { function: item?.key, role, ...values } },
    ];
    return { entries, suggest: suggestDevices, write: (text) => withDevices(text, undefined, create) };
  };
  return { id: role, label, width: 9, cell };
}

/** @type {(id: string, label: string, cellFor: (result: any, item: Item) => Cell, options?: Partial<Column>) => Column} */
const resultColumn = (id, label, cellFor, options = {}) => ({
  id,
  label,
  width: 6.5,
  cell: ({ item }) => (!item ? {} : isOvertaken(item) ? PENDING : cellFor(item.result, item)),
  ...options,
});

/**
 * @param {any} method
 * @param {string} [hint]
 * @returns {Cell}
 */
function methodCell(method, hint) {
  if (!method) return { text: "—", title: gettext("This method is not in use") };
  const close = method.warnings.filter((/** @type {any} */ each) => each.changes_sil);
  const isOn = close.some((/** @type {any} */ each) => each.code === "on_limit");
  const warning = isOn ? gettext("on a limit") : close.length ? gettext("near a limit") : undefined;
  return { text: silName(method.sil), hint, warning };
}

/** @param {any} result */
function achievedCell(result) {
  const measured = result.high_demand ? `PFH ${figure(result.pfh)}` : `PFD ${figure(result.pfd)}`;
  if (!result.achieved_sil) return { text: silName(null) };
  const hint = result.capability_assessed ? measured : `${measured} · ${gettext("SC not assessed")}`;
  return { text: silName(result.achieved_sil), hint };
}

/** @type {(result: any, item: Item) => Cell} */
const verdictCell = (result, item) => ({
  text: config.verdicts[result.verdict],
  view: h("a", { href: pageOf(item) }, verdictChip(result.verdict), h("u", {}, gettext("Details"))),
  warning: result.verdict !== "provisional" && result.reservations.length ? gettext("with reservations") : undefined,
});

/** @returns {Column[]} */
function columns() {
  const graph = { group: gettext("Inputs of the risk graph"), hidden: true, width: 7 };
  const required = { group: gettext("Required SIL") };
  const scaled = Object.keys(config.parameters).filter((name) => name !== "avoidable");
  return [
    tagColumn(),
    textColumn("text", gettext("Safety function"), { width: 16, of: ofSafeguard }),
    textColumn("trip_point", gettext("Trip point"), { width: 9 }),
    textColumn("safe_state", gettext("Safe state"), { width: 12 }),
    textColumn("response_time", gettext("Response time"), { width: 5.8 }),
    groupsColumn("sensor", gettext("Sensors")),
    groupsColumn("logic_solver", gettext("Logic solver")),
    groupsColumn("final_element", gettext("Final elements")),
    ...scaled.map((name) => numberColumn(name, config.parameters[name], graph)),
    ...Object.entries(config.avoidance).map(([member, label]) => checkColumn("avoidance", label, { ...graph, member })),
    resultColumn(
      "lopa",
      "LOPA",
      ({ lopa }) => methodCell(lopa, lopa?.sil && `${gettext("RRF")} ${figure(lopa.rrf)}`),
      required,
    ),
    resultColumn("graph", gettext("Risk graph"), (result) => methodCell(result.graph), required),
    resultColumn(
      "required",
      gettext("Stricter"),
      (result) => ({
        text: silName(result.required_sil),
        style: "font-weight:650",
        warning: result.moved ? gettext("Target moved") : undefined,
      }),
      required,
    ),
    resultColumn("achieved", gettext("Achieved SIL"), achievedCell, { width: 7 }),
    resultColumn("verdict", gettext("Verdict"), verdictCell, { width: 8.9 }),
  ];
}

function showUnregistered() {
  const sized = new Set(store.notes.sized);
  const safeguards = everyKnown("safeguard").filter((each) => sized.has(each.id) || each.layer_type === "sif");
  const waiting = safeguards.filter((each) => !isRegistered(each));
  const names = waiting.slice(0, MOST_NAMES).map((each) => each.tag || each.text);
  const text = format(gettext("No verdict until they are in the register: %(names)s"), {
    names: names.join(", ") + (waiting.length > MOST_NAMES ? "…" : "."),
  });
  const add = () => {
    store.edit(
      waiting.map(({ key, pfd }) => ({
        op: "create",
        kind: "safety_function",
        key: newKey(),
        // With no PFD of its own, LOPA would go on waiting for one after the design is verified.
        values: { safeguard: key, link_pfd: pfd === null },
      })),
    );
    grid.focus();
  };
  const notice = one("#unregistered");
  const signature = waiting.map((each) => each.key).join() + text;
  notice.hidden = !waiting.length;
  if (notice.dataset.shown === signature) return;
  notice.dataset.shown = signature;
  fill(notice, h("span", {}, text), canEdit && button(gettext("Add them"), add, { class: "primary" }));
}

const grid = registerGrid(one("#sheet"), {
  kind: "safety_function",
  adding: { column: "tag", prompt: gettext("Type a new tag") },
  columns,
});
addCommands({
  group: gettext("Lines"),
  keys: "Alt+O",
  label: gettext("Open the function"),
  place: "bar",
  run: () => grid.line?.item?.result && location.assign(pageOf(grid.line.item)),
});
store.watch(showUnregistered);
showPager("SIL");
store.onChanges((changes) => {
  const resized = changes.some(({ kind, before, after }) => kind === "lopa_scenario" && (before?.sif || after?.sif));
  const regrouped = changes.some(({ kind, action }) => kind === "safety_function" && action === "delete");
  if (resized || regrouped || !store.records.all("safety_function").every(safeguardOf)) store.reloadSoon();
});
showToolbar(grid);
