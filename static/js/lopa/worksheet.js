// LOPA in the HAZOP worksheet: sending a row, its result, and the link to its frequency.
import { addCommands } from "../core/commands.js";
import { canEdit, studyUrl } from "../core/config.js";
import { toast } from "../core/dialogs.js";
import { h } from "../core/dom.js";
import { written } from "../core/numbers.js";
import { store } from "../core/store.js";
import { PENDING } from "../grid/columns.js";
import * as results from "./results.js";
import { adopt, sendMany } from "./sending.js";

/** @typedef {import("../grid/types.js").Item} Item */
/** @typedef {import("../grid/types.js").Line} Line */

/** @param {Item | undefined} row */
const scenarioOf = (row) => store.records.children("lopa_scenario", row)[0];

/** A second press may come before the server has answered the first. @type {ReturnType<typeof store.edit> | undefined} */
let sending;

/** @param {Line} line */
async function sendOrOpen({ row }) {
  // The store has the answer's records only after the callers have had their results.
  if (sending && store.outbox.link === "ready") await sending.then(() => new Promise((next) => setTimeout(next)));
  const scenario = scenarioOf(row && store.records.get("row", row.key));
  if (scenario) return location.assign(results.scenarioUrl(scenario));
  if (!canEdit) return;
  if (!row) return toast(gettext("Type the row's consequence first."), true);
  sending = store.edit([{ op: "send_to_lopa", values: { row: row.key } }]);
  const [result] = await sending;
  if (result.status === "ok") toast(gettext("Sent to LOPA. Press Alt+L again to open it."));
}

/**
 * @param {Line} line
 * @returns {import("../grid/types.js").Cell}
 */
function resultCell({ row }) {
  const [scenario, link] = [scenarioOf(row), store.records.children("frequency_link", row)[0]];
  const tree = link?.tree && h("a", { href: studyUrl("lopa/trees/") }, gettext("Follows an event tree"));
  if (!scenario) return tree ? { view: h("small", {}, tree) } : {};
  if (results.isUnsettled(scenario)) return PENDING;
  const { result } = scenario;
  const [sil, gap] = [results.silLabel(result.sil), results.verdictOf(result)];
  const frequency = written(result.placement?.frequency ?? result.mitigated_frequency);
  return {
    text: sil,
    view: [
      h("a", { href: results.scenarioUrl(scenario) }, h("b", {}, sil)),
      result.complete && h("div", { class: gap.className }, gap.text),
      results.reasonNote(result),
      result.complete && h("div", {}, `${frequency} `, results.placementChip(result)),
      result.complete && scenario.sif && h("div", {}, h("small", {}, gettext("without the SIF"))),
      link && h("small", {}, tree || gettext("Frequency linked")),
    ].filter(Boolean),
    warning: results.remarks(result),
    title: gettext("The required SIL, and where the mitigated frequency falls on the matrix"),
  };
}

/** @param {import("../worksheet/page.js").Worksheet} worksheet */
export default function extend(worksheet) {
  worksheet.addColumns(() => {
    const isInSight = (/** @type {Item} */ each) => store.records.byId("row", each.row);
    const hidden = !["lopa_scenario", "frequency_link"].some((kind) => store.records.all(kind).some(isInSight));
    return [{ id: "lopa", label: "LOPA", width: 8.9, hidden, cell: resultCell }];
  });
  const adoptHere = worksheet.onLine(({ row }) => {
    const scenario = scenarioOf(row);
    return scenario ? adopt(scenario) : toast(gettext("This row is not in LOPA. Alt+L sends it."), true);
  });
  const common = /** @type {const} */ ({ group: "LOPA", place: "menu", writes: true });
  const label = canEdit ? gettext("Send the row to LOPA, or open it there") : gettext("Open the scenario");
  addCommands(
    { ...common, keys: "Alt+L", label, writes: false, run: worksheet.onLine(sendOrOpen) },
    { ...common, keys: "Alt+U", label: gettext("Adopt LOPA's frequency, or unlink it"), run: adoptHere },
    { ...common, label: gettext("Send rows to LOPA…"), run: sendMany },
  );
  store.onChanges((changes) => {
    const retyped = (/** @type {any} */ { kind, key, derived }) =>
      kind === "row" && !derived && key === worksheet.grid.line?.key;
    const unlinked = changes.some((change) => change.kind === "frequency_link" && change.action === "delete");
    if (unlinked && changes.some(retyped)) toast(gettext("The row's frequency is no longer linked."));
  });
}
