// The page of one safety function's requirement and design.
import "./frame.js";
import { commandButton, commands } from "../core/commands.js";
import { config, studyUrl } from "../core/config.js";
import { fill, h, one } from "../core/dom.js";
import { store } from "../core/store.js";
import { showToolbar } from "../grid/toolbar.js";
import { groupsGrid } from "./groups.js";
import { workingGrid } from "./working.js";

const chooser = /** @type {HTMLSelectElement} */ (one("#other-functions"));

/** @type {[string, string][]} */
const others = store.notes.functions;
fill(
  chooser,
  others.map(([key, name]) => h("option", { value: key, selected: key === config.function }, name)),
);
chooser.addEventListener("change", () => location.assign(studyUrl(`sil/functions/${chooser.value}/`)));
workingGrid(one("#working"));
groupsGrid(one("#groups"));
// The sheet's own buttons go beside it: from the top of the page they would act on a line that is out of sight.
for (const command of commands.filter((each) => each.group === gettext("Lines"))) {
  command.place = undefined;
  one("#group-tools").append(commandButton(command));
}
showToolbar();
