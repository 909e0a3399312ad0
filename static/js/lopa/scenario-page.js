// One scenario: its result stays at the top, over its inputs, its arithmetic and its staircase.
import "../core/study.js";
import { addCommands } from "../core/commands.js";
import { canEdit, config, studyUrl } from "../core/config.js";
import { button, fill, h, one } from "../core/dom.js";
import { written } from "../core/numbers.js";
import { recall, remember } from "../core/storage.js";
import { store } from "../core/store.js";
import { showToolbar } from "../grid/toolbar.js";
import * as results from "./results.js";
import { followRows, listedRow, listedRows } from "./rows.js";
import { scenarioSheets, theRow, theScenario } from "./scenario-sheets.js";
import { adopt } from "./sending.js";
import { addHistoryKey, addSheetKeys } from "./sheets.js";

const PRESENTING = "lopa:presenting";
const grids = scenarioSheets();
const adoptThis = () => adopt(theScenario());
const adoptButton = button("", adoptThis, { hidden: true });

/** @param {import("../grid/types.js").Item} scenario */
function figures(scenario) {
  const waiting = results.isUnsettled(scenario);
  const result = scenario.result ?? {};
  /** @type {(label: string, value: string | number, className?: string) => HTMLElement} */
  const figure = (label, value, className) =>
    h("div", {}, h("dt", {}, label), h("dd", { class: !waiting && className }, waiting ? "…" : value || "—"));
  const now = results.verdictOf(result);
  const after = result.proposed && results.verdictOf(result.proposed);
  return h(
    "dl",
    { class: "figures" },
    figure(gettext("Mitigated, a year"), written(result.mitigated_frequency)),
    figure(pgettext("frequency", "Tolerable"), written(result.tolerable_frequency)),
    figure(gettext("RRF"), results.writtenRrf(result.rrf)),
    figure(gettext("Required SIL"), results.silLabel(result.sil), result.complete ? "" : "warning"),
    result.complete &&
      figure(scenario.sif ? gettext("With the SIF") : gettext("As it stands"), now.text, now.className),
    result.complete && after && figure(gettext("After recommendations"), after.text, after.className),
  );
}

function drawHead() {
  const [scenario, row] = [theScenario(), theRow()];
  one(".inputs").hidden = !scenario;
  adoptButton.hidden = !scenario || !canEdit;
  if (!scenario || !row) return fill(one("#head"));
  const cause = store.records.byId("cause", row.cause)?.text ?? "";
  const remarks = results.isUnsettled(scenario) ? "" : results.remarks(scenario.result).replaceAll("\n", " · ");
  const title = h("h2", {}, h("span", { class: "muted" }, `${listedRow(scenario.row)?.number ?? ""} `), cause);
  const consequence = h("p", {}, `→ ${row.consequence} `, remarks && h("b", { class: "warning" }, `· ${remarks}`));
  fill(one("#head"), h("div", {}, title, consequence), figures(scenario));
  one("#working").classList.toggle("unsettled", results.isUnsettled(scenario));
  const linked = !!results.linkOf(scenario);
  adoptButton.textContent = linked
    ? gettext("The row follows this frequency")
    : gettext("Adopt as the row's frequency");
  adoptButton.ariaPressed = String(linked);
}

/** @param {number} by */
function go(by) {
  const rows = listedRows();
  const key = rows[rows.findIndex((row) => row.scenario === config.scenario) + by]?.scenario;
  location.assign(key ? studyUrl(`lopa/scenarios/${key}/`) : studyUrl("lopa/", { at: config.scenario }));
}

/** @param {boolean} on */
function present(on) {
  one("#scenario").classList.toggle("presenting", on);
  if (!on) grids[0].focus();
}

function switchView() {
  const on = !one("#scenario").classList.contains("presenting");
  remember(PRESENTING, on);
  present(on);
}

const common = /** @type {const} */ ({ group: "LOPA", place: "bar" });
addCommands(
  { ...common, keys: "Alt+PageUp", label: gettext("Previous scenario"), short: "‹", run: () => go(-1) },
  { ...common, keys: "Alt+PageDown", label: gettext("Next scenario"), short: "›", run: () => go(1) },
  { ...common, keys: "Alt+V", label: gettext("Hide or show the inputs"), run: switchView },
  {
    group: "LOPA",
    keys: "Alt+U",
    label: gettext("Adopt LOPA's frequency, or unlink it"),
    writes: true,
    run: adoptThis,
  },
);
one("#working").addEventListener("click", ({ target }) => {
  const { refusedKind: kind, refusedKey: key } = /** @type {HTMLElement} */ (target).dataset;
  if (!kind) return;
  for (const { cell, step } of [...store.problems.values()]) if (step.key === key) store.dismiss(cell);
  store.outbox.add([{ op: "discard_refused", kind, key, quiet: true }], store.sequence);
});
addHistoryKey(theRow);
addSheetKeys(grids);
one("#toolbar").append(adoptButton);
showToolbar();
store.watch(drawHead);
followRows();
const query = new URLSearchParams(location.search);
const linked = grids.find((grid) => grid.goTo(query.get("at") ?? "", query.get("column") ?? undefined));
present(!linked && (recall(PRESENTING) ?? !canEdit));
linked?.focus();
