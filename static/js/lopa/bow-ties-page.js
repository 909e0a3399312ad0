// Groups of scenarios with one consequence, and the bow-tie of the one that is chosen.
import "../core/study.js";
import { addCommands } from "../core/commands.js";
import { toast } from "../core/dialogs.js";
import { h, one } from "../core/dom.js";
import { written } from "../core/numbers.js";
import { store, updating } from "../core/store.js";
import { resultColumn, textColumn } from "../grid/columns.js";
import { registerGrid } from "../grid/register.js";
import { showToolbar } from "../grid/toolbar.js";
import { picked } from "./choosing.js";
import { reasonNote, verdictOf, writtenRrf } from "./results.js";
import { followRows, listedRows } from "./rows.js";
import { followChoice } from "./sheets.js";

/** @type {import("../grid/types.js").Column["cell"]} */
function scenariosCell({ item: group }) {
  if (!group) return {};
  const all = listedRows().flatMap((row) => {
    const scenario = store.records.get("lopa_scenario", row.scenario);
    return scenario ? [{ text: `${row.number} ${row.cause} → ${row.text}`, value: scenario }] : [];
  });
  const choices = all.filter((each) => each.value.group !== group.id);
  /** @type {(text: string, chosen?: any) => import("../grid/types.js").Step[]} */
  const write = (text, chosen) => {
    const scenario = picked(choices, text, chosen);
    if (text && !scenario) toast(gettext("No scenario matches. Send its row to LOPA first."), true);
    return scenario ? [updating(scenario, { group: group.key })] : [];
  };
  const entries = all
    .filter((each) => each.value.group === group.id)
    .map(({ text, value: scenario }) => ({
      key: scenario.key,
      text,
      write: (/** @type {string} */ typed, /** @type {any} */ chosen) => [
        updating(scenario, { group: null }),
        ...write(typed, chosen),
      ],
    }));
  return { entries, choices, write };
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
showToolbar(groups);
