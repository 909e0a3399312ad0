// Event trees, and the branches and drawing of the one that is chosen.
import "../core/study.js";
import { addCommands } from "../core/commands.js";
import { toast } from "../core/dialogs.js";
import { one } from "../core/dom.js";
import { store, updating } from "../core/store.js";
import { textColumn } from "../grid/columns.js";
import { Grid } from "../grid/grid.js";
import { registerGrid } from "../grid/register.js";
import { showToolbar } from "../grid/toolbar.js";
import { branchColumns, branchLines, dismissSettled, newBranch, newFork } from "./branches.js";
import { picked } from "./choosing.js";
import { startingFrequency } from "./initiating.js";
import { followRows, listedRow, offeredRows, rowName } from "./rows.js";
import { addSheetKeys, followChoice } from "./sheets.js";

/** @returns {import("../grid/types.js").Column} */
function originColumn() {
  const choices = [
    ...store.records.all("human_task").map((task) => ({ text: task.name, hint: "SPAR-H", value: { task: task.key } })),
    ...offeredRows().map((row) => ({ text: rowName(row), value: { row: row.key } })),
  ];
  return {
    id: "origin",
    label: gettext("Taken from"),
    width: 18,
    cell: ({ item, set }) => ({
      text: item?.row ? rowName(listedRow(item.row)) : (store.records.byId("human_task", item?.task)?.name ?? ""),
      placeholder:
        item?.initiating_frequency == null ? gettext("A human task, or a row's frequency") : gettext("Own value"),
      choices,
      write: (text, choice) => set(text ? (picked(choices, text, choice) ?? { row: text }) : { task: null, row: null }),
    }),
  };
}

const trees = registerGrid(one("#sheet"), {
  kind: "event_tree",
  adding: { column: "name", prompt: gettext("Type an initiating event"), values: () => ({ branches: newFork() }) },
  columns: () => [
    textColumn("name", gettext("Initiating event"), { width: 20 }),
    {
      id: "initiating_frequency",
      label: gettext("Frequency"),
      width: 7,
      className: "number",
      cell: ({ item }) => (item ? startingFrequency(item, ["initiating_frequency", "task", "row"]) : {}),
    },
    originColumn(),
    textColumn("justification", gettext("Justification"), {
      width: 20,
      more: ({ item }) =>
        item?.initiating_frequency == null || item.justification ? {} : { warning: gettext("Needs a justification") },
    }),
  ],
});
const chosen = followChoice(trees, "event_tree", "lopa/trees/", () => branches.refresh());
const branches = new Grid(one("#branches"), {
  id: "branches",
  lines: () => branchLines(chosen()),
  columns: branchColumns,
});

/** @param {(line: import("../grid/types.js").Line) => Record<string, any> | undefined} make */
const growing = (make) => () => {
  const tree = chosen();
  const added = branches.line ? make(branches.line) : newFork();
  if (!tree || !added) return;
  store.edit([updating(tree, { branches: added })]);
  branches.goTo(`${tree.key}-${Object.keys(added)[0]}`, "name");
  branches.focus();
};
const fork = growing((line) => {
  if (line.isOutcome) return newFork(line.outcome);
  toast(gettext("This branch already ends in a fork. Choose one that ends in an outcome."), true);
  return undefined;
});

const common = /** @type {const} */ ({ group: "LOPA", place: "bar", writes: true });
addCommands(
  { ...common, keys: "Alt+N", label: gettext("Fork after this branch"), run: fork },
  { ...common, keys: "Alt+B", label: gettext("Add a branch to this fork"), run: growing(newBranch) },
);
addSheetKeys([trees, branches]);
store.watch(dismissSettled);
followRows();
showToolbar(trees);
