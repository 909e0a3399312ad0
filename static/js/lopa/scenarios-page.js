// The LOPA worksheet: one line for each scenario.
import "../core/study.js";
import { addCommands } from "../core/commands.js";
import { toast } from "../core/dialogs.js";
import { one } from "../core/dom.js";
import { deleting, store } from "../core/store.js";
import { Grid } from "../grid/grid.js";
import { lineOf, selectedItems } from "../grid/register.js";
import { showToolbar } from "../grid/toolbar.js";
import { showPager } from "../pages/pager.js";
import { scenarioUrl } from "./results.js";
import { followRows, listedRows } from "./rows.js";
import { scenarioColumns } from "./scenario-columns.js";
import { adopt, sendMany } from "./sending.js";
import { addHistoryKey } from "./sheets.js";

const lines = () =>
  listedRows().flatMap(({ id, number, scenario: key }) => {
    const [scenario, row] = [store.records.get("lopa_scenario", key), store.records.byId("row", id)];
    return scenario && row ? [{ ...lineOf(scenario), scenario, row, number }] : [];
  });
const grid = new Grid(one("#sheet"), { id: "lopa", lines, columns: scenarioColumns });

function takeOut() {
  if (!selectedItems().length) return;
  store.edit(selectedItems().map(deleting));
  toast(gettext("Taken out of LOPA. The row stays, and Ctrl+Z brings the scenario back."));
}

const common = /** @type {const} */ ({ group: "LOPA", place: "bar", writes: true });
addCommands(
  {
    ...common,
    keys: "Alt+L",
    label: gettext("Open the scenario"),
    writes: false,
    run: () => grid.line && location.assign(scenarioUrl(grid.line.scenario)),
  },
  { ...common, label: gettext("Send rows to LOPA…"), run: sendMany },
  {
    ...common,
    keys: "Alt+U",
    label: gettext("Adopt LOPA's frequency, or unlink it"),
    run: () => adopt(grid.line?.scenario),
  },
  { ...common, keys: "Ctrl+Delete", label: gettext("Take out of LOPA"), notWhileTyping: true, run: takeOut },
);
addHistoryKey(() => grid.line?.row);
document.querySelector("#send")?.addEventListener("click", sendMany);
store.watch(() => {
  const wasHidden = grid.scroller.hidden;
  grid.scroller.hidden = !grid.lines.length;
  one("#empty").hidden = !grid.scroller.hidden;
  if (wasHidden && grid.lines.length) grid.focus();
});
grid.goTo(new URLSearchParams(location.search).get("at") ?? grid.lines[0]?.key ?? "", "origin");
followRows();
showPager();
showToolbar(grid);
