// The page of one safety function. The server draws its results; this keeps them current, or says that they are not.
import "../core/study.js";
import { commandButton, commands } from "../core/commands.js";
import { config } from "../core/config.js";
import { coalesced, fill, h, one } from "../core/dom.js";
import { store } from "../core/store.js";
import { showToolbar } from "../grid/toolbar.js";
import { currentFunction, groupsGrid } from "./groups.js";
import { isOvertaken, nameOf, pageOf, safeguardOf } from "./results.js";

const SHOWN_KINDS = [
  ...["safety_function", "voting_group", "device", "calibration", "safeguard"],
  ...["lopa_scenario", "row", "cause", "deviation", "node"],
];
const RETRY_MILLISECONDS = 3000;

const chooser = /** @type {HTMLSelectElement} */ (one("#other-functions"));
// The last change that the results must include.
let wanted = store.sequence;

const isBehind = () => Number(one("[data-sequence]").dataset.sequence) < wanted;
const catchUp = coalesced(() => currentFunction() && isBehind() && htmx.trigger(one("#refresher"), "refresh"), 60);

function draw() {
  const item = currentFunction();
  one("#deleted").hidden = !!item;
  one("#function").hidden = !item;
  if (!item) return;
  one("#function").toggleAttribute("data-unsettled", isOvertaken(item) || isBehind());
  const { tag = "", text = "" } = safeguardOf(item) ?? { tag: "", text: "" };
  one("#function-name").textContent = text.includes(tag) ? text : `${tag} ${text}`;
  if (document.activeElement === chooser) return;
  const options = store.records.all("safety_function").map((each) => {
    return h("option", { value: pageOf(each), selected: each.key === config.function }, nameOf(each).slice(0, 40));
  });
  fill(chooser, options);
}

/** @param {number} sequence */
function want(sequence) {
  wanted = sequence;
  catchUp();
}

store.onChanges((changes) => {
  const last = changes.findLast((change) => SHOWN_KINDS.includes(change.kind));
  if (last) want(last.sequence);
});
store.addEventListener("skipped", () => want(store.sequence));
document.addEventListener("htmx:afterSettle", draw);
setInterval(catchUp, RETRY_MILLISECONDS);
chooser.addEventListener("change", () => location.assign(chooser.value));
store.watch(draw);
groupsGrid(one("#groups"));
// The sheet's own buttons go beside it: from the top of the page they would act on a line that is out of sight.
for (const command of commands.filter((each) => each.group === gettext("Lines"))) {
  command.place = undefined;
  one("#group-tools").append(commandButton(command));
}
showToolbar();
