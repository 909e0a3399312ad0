// Starts what every page of a study has: saving, live updates, presence, bound fields and undo.
import { addCommands, listenForCommands, showShortcuts } from "./commands.js";
import { config } from "./config.js";
import { toast } from "./dialogs.js";
import { all, coalesced, one } from "./dom.js";
import { bindFields } from "./fields.js";
import { keepWorksheet } from "./keeping.js";
import { live } from "./live.js";
import { presence } from "./presence.js";
import { openProblems } from "./problems.js";
import { showStatus } from "./status.js";
import { store } from "./store.js";
import { reverse } from "./undo.js";

/**
 * An element with `data-refresh="row lopa"` (kinds, or `*`) and `hx-trigger="refresh"` is fetched
 * again when such a record changes. Keep bound fields outside it: a swap would take their focus.
 */
function refreshFragments() {
  const changed = new Set();
  const refresh = coalesced(() => {
    for (const element of all("[data-refresh]")) {
      const kinds = (element.dataset.refresh ?? "").split(" ");
      if (changed.has("*") || kinds.some((kind) => kind === "*" || changed.has(kind))) htmx.trigger(element, "refresh");
    }
    changed.clear();
  }, 100);
  store.onChanges((changes) => {
    for (const change of changes) changed.add(change.kind);
    refresh();
  });
  store.addEventListener("skipped", () => {
    changed.add("*");
    refresh();
  });
}

const group = gettext("Anywhere");
const history = { group, writes: true, notWhileTyping: true };
addCommands(
  { ...history, keys: "Ctrl+Z", label: gettext("Undo"), short: "↶", place: "bar", run: () => reverse("undo") },
  { ...history, keys: "Ctrl+Y", label: gettext("Redo"), short: "↷", place: "bar", run: () => reverse("redo") },
  { ...history, keys: "Ctrl+Shift+Z", label: gettext("Redo"), run: () => reverse("redo") },
  { group, keys: "Alt+K", label: gettext("Show what was not saved"), writes: true, run: openProblems },
  { group, keys: "?", label: gettext("Keyboard shortcuts"), notWhileTyping: true, run: showShortcuts },
);

store.addEventListener("refused", (event) => toast(/** @type {CustomEvent} */ (event).detail.message, true));
store.onChanges((changes) => {
  const isNewRole = changes.some(
    (change) => change.kind === "membership" && change.id === config.membership && change.after,
  );
  const closesOrReopens = changes.some((change) => change.kind === "study" && change.before?.closed !== undefined);
  if (isNewRole || closesOrReopens) location.reload();
});
addEventListener("pagehide", () => document.dispatchEvent(new Event("guideword:commit")));
keepWorksheet();
store.start();
store.watch(() => {
  one("#study-title").textContent = store.study.title;
});
showStatus();
bindFields();
refreshFragments();
listenForCommands();
presence.start();
live.start();
