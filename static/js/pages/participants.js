import "../core/study.js";
import { one } from "../core/dom.js";
import { store } from "../core/store.js";
import { textColumn } from "../grid/columns.js";
import { registerGrid } from "../grid/register.js";
import { matches } from "../grid/suggestions.js";
import { showToolbar } from "../grid/toolbar.js";

const DISCIPLINES = [
  gettext("Facilitator"),
  gettext("Scribe"),
  gettext("Process"),
  gettext("Operations"),
  gettext("Maintenance"),
  gettext("Instrumentation and control"),
  gettext("Process safety"),
];

/** @type {NonNullable<import("../grid/types.js").Cell["suggest"]>} */
function suggest(text, offer) {
  const known = new Set([...store.records.all("participant").flatMap((each) => each.discipline || []), ...DISCIPLINES]);
  const choices = [...known].filter((each) => each !== text).map((each) => ({ text: each }));
  offer(text.trim() ? matches(choices, text) : []);
}

const grid = registerGrid(one("#sheet"), {
  kind: "participant",
  adding: { column: "name", prompt: gettext("Type the name of someone who attends. They need no account.") },
  columns: () => [
    textColumn("name", gettext("Name")),
    textColumn("discipline", gettext("Discipline"), { more: () => ({ suggest }) }),
    textColumn("company", gettext("Company")),
  ],
});
showToolbar(grid);
