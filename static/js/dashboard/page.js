// The address says what the board shows, so a view can be sent to someone, and a live refresh keeps it.
import "../core/study.js";
import { one } from "../core/dom.js";

const board = one("#board");
const scope = /** @type {HTMLSelectElement} */ (one("#scope"));
let revealsList = false;
let listedNodes = "";

/** The list is left alone while it is the same, as it may be open. */
function showScope() {
  const options = /** @type {HTMLTemplateElement} */ (one("#node-options"));
  if (options.innerHTML !== listedNodes) scope.replaceChildren(scope.options[0], options.content.cloneNode(true));
  listedNodes = options.innerHTML;
  scope.value = new URLSearchParams(location.search).get("node") ?? "";
}

function follow() {
  showScope();
  htmx.trigger(board, "refresh");
}

/** @param {string} query */
function show(query) {
  history.pushState(null, "", query);
  follow();
}

board.addEventListener("click", (event) => {
  const link = /** @type {Element} */ (event.target).closest('a[href^="?"]');
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  revealsList = !link.closest("h2");
  show(link.getAttribute("href") ?? "");
});

board.addEventListener("htmx:afterSettle", () => {
  showScope();
  if (revealsList) document.querySelector("#scenarios tbody tr, #scenarios p")?.scrollIntoView({ block: "nearest" });
  revealsList = false;
});

// Someone has deleted the node or the level in view.
board.addEventListener("htmx:responseError", (event) => {
  if (/** @type {CustomEvent} */ (event).detail.xhr.status === 404) location.replace(location.pathname);
});

scope.addEventListener("change", () => {
  const stage = new URLSearchParams(location.search).get("stage");
  show(`?${new URLSearchParams({ node: scope.value, ...(stage && { stage }) })}`);
});

addEventListener("popstate", follow);
showScope();
