// Which actions the register shows, and in what order. The filters are those of hazop/services/actions.py.
import { config } from "../core/config.js";
import { toast } from "../core/dialogs.js";
import { all, fill, h, one } from "../core/dom.js";
import { store } from "../core/store.js";
import { fold, format } from "../core/text.js";
import { isOverdue, isUnfinished, notesOn } from "./actions.js";

/** @typedef {import("../core/records.js").Item} Item */

const form = /** @type {HTMLFormElement} */ (one("#filters"));
const ownerFilter = /** @type {HTMLSelectElement} */ (one("[name=owner]", form));
const PRIORITIES = Object.keys(config.priorities);

/** Fixed until a filter changes, so that a line neither moves nor vanishes as it is edited. @type {string[]} */
let listed = [];
/** @type {Set<string>} */
let considered = new Set();

const filters = () => Object.fromEntries([...new FormData(form)].map(([name, value]) => [name, String(value)]));

/**
 * @param {Item} action
 * @param {Record<string, string>} wanted
 */
function passes(action, { q, status, priority, owner, mine, overdue }) {
  const words = fold(q).split(" ");
  return (
    (!status || (status === "unfinished" ? isUnfinished(action.status) : action.status === status)) &&
    (!priority || notesOn(action).priority === priority) &&
    (!owner || fold(action.owner ?? "") === fold(owner)) &&
    (!mine || action.assignee === config.user) &&
    (!overdue || isOverdue(action)) &&
    (!q || words.every((word) => fold(`${action.text} ${action.owner ?? ""}`).includes(word)))
  );
}

/** @param {Item} action */
function urgency(action) {
  const rank = PRIORITIES.indexOf(notesOn(action).priority);
  return [+!isOverdue(action), +!isUnfinished(action.status), rank, action.due ?? "9999"].join();
}

function list() {
  const wanted = filters();
  const actions = store.records.all("recommendation");
  // The server has searched a long register, in the team's own columns too.
  const ranked = actions
    .filter((action) => passes(action, store.notes.others ? { ...wanted, q: "" } : wanted))
    .map((action) => ({ action, rank: wanted.order === "urgency" ? urgency(action) : "" }));
  ranked.sort((a, b) => +(a.rank > b.rank) - +(a.rank < b.rank) || a.action.number - b.action.number);
  listed = ranked.map(({ action }) => action.key);
  considered = new Set(actions.map((action) => action.key));
  for (const link of /** @type {HTMLAnchorElement[]} */ (all("[data-export]"))) link.search = query();
}

const query = () => String(new URLSearchParams(Object.entries(filters()).filter(([, value]) => value)));

/** Those made since the list was drawn up come last. */
export function shownActions() {
  const fresh = store.records.all("recommendation").filter((action) => !considered.has(action.key));
  return [...listed.flatMap((key) => store.records.get("recommendation", key) ?? []), ...fresh];
}

/** @param {string} chosen */
function offerOwners(chosen) {
  const loaded = store.records.all("recommendation").map((action) => action.owner ?? "");
  const owners = [...loaded, ...(store.notes.others?.owners ?? []), chosen];
  const distinct = [...new Map(owners.filter(Boolean).map((owner) => [fold(owner), owner])).values()];
  distinct.sort((a, b) => a.localeCompare(b));
  if (ownerFilter.dataset.offered === distinct.join("\n")) return;
  ownerFilter.dataset.offered = distinct.join("\n");
  const options = distinct.map((owner) => h("option", { value: owner }, owner));
  fill(ownerFilter, h("option", { value: "" }, gettext("Any owner")), options);
  ownerFilter.value = chosen;
}

function showTally() {
  const actions = store.records.all("recommendation");
  const { others, page } = store.notes;
  const counts = {
    shown: shownActions().length + (page.pages > 1 ? page.count - (page.last - page.first + 1) : 0),
    total: actions.length + (others?.count ?? 0),
    late: actions.filter(isOverdue).length + (others?.late ?? 0),
  };
  one("#tally").textContent = format(gettext("%(shown)s of %(total)s · overdue: %(late)s"), counts);
}

/** Sets the filters from the address. Call it before the grid is made. */
export function readFilters() {
  const given = new URLSearchParams(location.search);
  offerOwners(given.get("owner") ?? "");
  for (const field of /** @type {HTMLInputElement[]} */ (all("[name]", form))) {
    if (field.type === "checkbox") field.checked = given.get(field.name) === "true";
    else field.value = given.get(field.name) ?? field.value;
  }
  list();
}

/** @param {() => void} changed */
export function followFilters(changed) {
  const apply = async (/** @type {Event} */ event) => {
    event.preventDefault();
    history.replaceState(null, "", `?${query()}`);
    const { loader, newest, reader } = store.query;
    store.query = { loader, newest, reader, ...filters() };
    if (store.notes.others) await store.reload().catch(() => toast(gettext("The server is out of reach."), true));
    list();
    showTally();
    changed();
  };
  form.addEventListener("submit", apply);
  one("[name=q]", form).addEventListener("input", apply);
  store.onChanges((changes) => {
    const isElsewhere = changes.some(({ kind, id }) => kind === "recommendation" && !store.records.byId(kind, id));
    if (isElsewhere && store.notes.others) store.reloadSoon();
  });
  store.watch(() => {
    offerOwners(ownerFilter.value);
    showTally();
  });
}
