// What the pages of one function share. The server draws the results; this keeps them current, or says that they are not.
import "../core/study.js";
import { config } from "../core/config.js";
import { coalesced, one } from "../core/dom.js";
import { store, updating } from "../core/store.js";
import { isOvertaken, safeguardOf } from "./results.js";

const SHOWN_KINDS = [
  ...["safety_function", "voting_group", "device", "device_type", "calibration", "srs_defaults", "safeguard"],
  ...["lopa_scenario", "row", "cause", "deviation", "node"],
];
const RETRY_MILLISECONDS = 3000;

/** @returns {import("../core/records.js").Item | undefined} */
export const currentFunction = () => store.records.get("safety_function", config.function);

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
}

/** @param {number} sequence */
function want(sequence) {
  wanted = sequence;
  catchUp();
}

/** A note may have a button that settles it. @param {MouseEvent} event */
function settleNote(event) {
  const { step, confirms, ground = "" } = /** @type {HTMLElement} */ (event.target).dataset ?? {};
  const group = confirms && store.records.byId("voting_group", Number(confirms));
  if (step) store.edit([{ op: step, kind: "safety_function", key: config.function }]);
  else if (group) store.edit([updating(group, { lapsed: { [ground]: null } })]);
}

store.onChanges((changes) => {
  const last = changes.findLast((change) => SHOWN_KINDS.includes(change.kind));
  if (last) want(last.sequence);
});
store.addEventListener("skipped", () => want(store.sequence));
document.addEventListener("htmx:afterSettle", draw);
document.addEventListener("htmx:afterOnLoad", draw);
one("#function").addEventListener("click", settleNote);
setInterval(catchUp, RETRY_MILLISECONDS);
store.watch(draw);
