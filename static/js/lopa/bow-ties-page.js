// Groups of scenarios with one consequence, and the bow-tie of the one that is chosen.
import "../core/study.js";
import { addCommands } from "../core/commands.js";
import { toast } from "../core/dialogs.js";
import { h, one } from "../core/dom.js";
import { written } from "../core/numbers.js";
import { store } from "../core/store.js";
import { resultColumn, textColumn } from "../grid/columns.js";
import { registerGrid } from "../grid/register.js";
import { matches } from "../grid/suggestions.js";
import { showToolbar } from "../grid/toolbar.js";
import { showPager } from "../pages/pager.js";
import { picked } from "./choosing.js";
import { reasonNote, verdictOf, writtenRrf } from "./results.js";
import { followRows, listedRows, rowsOnOffer } from "./rows.js";
import { followChoice } from "./sheets.js";

/** @typedef {import("./rows.js").Listed} Listed */

const MOST_SUGGESTIONS = 30;
const everyScenario = rowsOnOffer("rows_in_lopa");

/** @param {Listed} row */
const described = (row) => `${row.number} ${row.cause} → ${row.text}`;

/** @type {(key: string | null, group: string | null) => import("../grid/types.js").Step} */
const grouping = (key, group) => ({ op: "update", kind: "lopa_scenario", key: key ?? "", values: { group } });

/** @type {import("../grid/types.js").Column["cell"]} */
function scenariosCell({ item: group }) {
  if (!group) return {};
  const members = listedRows().filter((row) => row.group === group.id);
  const choices = () => {
    const taken = new Set(members.map((row) => row.id));
    return everyScenario.rows
      .filter((row) => !taken.has(row.id))
      .map((row) => ({ text: described(row), value: row.scenario }));
  };
  /** @type {(text: string, chosen?: any) => import("../grid/types.js").Step[]} */
  const write = (text, chosen) => {
    const key = picked(choices(), text, chosen);
    if (text && !key) toast(gettext("No scenario matches. Send its row to LOPA first."), true);
    return key ? [grouping(key, group.key)] : [];
  };
  const entries = members.map((row) => ({
    key: row.scenario ?? "",
    text: described(row),
    write: (/** @type {string} */ typed, /** @type {any} */ chosen) => [
      grouping(row.scenario, null),
      ...write(typed, chosen),
    ],
  }));
  return { entries, write, suggest: (text, offer) => offer(matches(choices(), text).slice(0, MOST_SUGGESTIONS)) };
}

/** @param {any} result */
function verdictCell(result) {
  const { text, className } = verdictOf(result);
  return { text, view: [h("div", { class: className }, text), reasonNote(result ?? {})] };
}

const figure = { className: "number", width: 7.5 };
const groups = registerGrid(one("#sheet"), {
  kind: "consequence_group",
  adding: { column: "name", prompt: gettext("Type a consequence") },
  columns: () => [
    textColumn("name", gettext("Consequence"), { width: 16 }),
    textColumn("top_event", gettext("Top event"), { title: gettext("The loss of control at the knot of the bow-tie") }),
    { id: "scenarios", label: gettext("Scenarios"), width: 36, cell: scenariosCell },
    resultColumn(
      "summed",
      gettext("Summed frequency"),
      ({ result }) => ({ text: `${written(result?.summed_frequency)}` }),
      figure,
    ),
    resultColumn("rrf", gettext("Summed RRF"), ({ result }) => ({ text: `${writtenRrf(result?.rrf)}` }), figure),
    resultColumn("verdict", gettext("With the SIFs"), ({ result }) => verdictCell(result), { width: 14 }),
  ],
});

async function gather() {
  const [result] = await store.edit([{ op: "group_by_consequence" }]);
  if (/** @type {any} */ (result).count === 0) toast(gettext("No other scenarios have the same consequence."));
}

addCommands({
  group: "LOPA",
  place: "bar",
  writes: true,
  label: gettext("Group the consequences that read the same"),
  run: gather,
});
followChoice(groups, "consequence_group", "lopa/bow-ties/");
followRows();
showPager();
showToolbar(groups);
everyScenario.load();
store.onChanges((changes) => {
  if (changes.some(({ kind, action }) => kind === "lopa_scenario" && action !== "update")) everyScenario.load();
});
