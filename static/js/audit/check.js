// The study check. The server draws the list; this keeps it live, and waives and merges.
import "../core/study.js";
import { studyUrl } from "../core/config.js";
import { openDialog } from "../core/dialogs.js";
import { all, button, h, one } from "../core/dom.js";
import { store } from "../core/store.js";
import { format } from "../core/text.js";
import { openMerge } from "./merge.js";
import { send } from "./sending.js";

// Each redrawing after an edit is a run of the check, so a meeting keeps nine tenths of the server's time.
const PAUSE_FACTOR = 9;
const LEAST_PAUSE_MILLISECONDS = 500;
const RETRY_MILLISECONDS = 3000;

const root = one("#check");
const ticks = () => /** @type {HTMLInputElement[]} */ (all(".finding > input", root));
const ticked = () => ticks().filter((tick) => tick.checked);
const pace = { stale: false, timer: 0, notBefore: 0, request: 0 };

async function redraw() {
  const [request, start] = [++pace.request, performance.now()];
  pace.stale = false;
  pace.notBefore = Number.POSITIVE_INFINITY;
  const response = await fetch(studyUrl("check/findings/") + location.search, {
    headers: { "HX-Request": "true" },
  }).catch(() => undefined);
  const html = response?.ok ? await response.text().catch(() => "") : "";
  if (request !== pace.request) return;
  const now = performance.now();
  pace.notBefore = now + (html ? Math.max(LEAST_PAUSE_MILLISECONDS, PAUSE_FACTOR * (now - start)) : RETRY_MILLISECONDS);
  if (html) show(html);
  if (pace.stale || !html) redrawSoon();
}

function redrawSoon() {
  pace.stale = true;
  clearTimeout(pace.timer);
  const wait = pace.notBefore - performance.now();
  if (!document.hidden && Number.isFinite(wait)) pace.timer = setTimeout(() => pace.stale && redraw(), wait);
}

/**
 * A tick's id holds the fingerprint of its facts, so it is lost when they change.
 * @param {string} html
 */
function show(html) {
  const kept = new Set([...ticked(), ...all("details[open]", root)].map((element) => element.id));
  htmx.swap(root, html, { swapStyle: "innerHTML", swapDelay: 0, settleDelay: 0 });
  for (const tick of ticks()) tick.checked = kept.has(tick.id);
  for (const details of all("details", root)) details.toggleAttribute("open", kept.has(details.id));
  root.ariaBusy = null;
  followTicks();
}

function followTicks() {
  root.querySelector("#waive-ticked")?.toggleAttribute("disabled", !ticked().length);
}

/** @param {string} address */
function view(address) {
  history.pushState(null, "", address);
  root.ariaBusy = "true";
  redraw();
}

/** @param {HTMLElement[]} findings */
function waive(findings) {
  const reason = h("textarea", { name: "reason", rows: 4, required: true, autofocus: true });
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    const steps = findings.map(({ dataset }) => ({
      op: "waive",
      values: { finding: dataset.finding, facts: dataset.facts, reason: reason.value.toWellFormed() },
    }));
    send(form, steps, () => gettext("Waived. Ctrl+Z takes it back.")).then(redraw);
  };
  const form = h(
    "form",
    { class: "stack", onsubmit },
    findings.length === 1 &&
      h("p", {}, h("b", {}, one("a", findings[0]).textContent), h("br"), one("p", findings[0]).textContent),
    h("label", {}, gettext("Why is this acceptable?"), reason),
    h(
      "p",
      { class: "muted" },
      gettext("The waiver is recorded in your name. If the facts change, the finding comes back."),
    ),
    h("p", { class: "notice error", role: "alert", hidden: true }),
    h(
      "div",
      { class: "actions" },
      h("button", { type: "submit", class: "primary" }, gettext("Waive")),
      button(gettext("Cancel"), () => dialog.close()),
    ),
  );
  const title = ngettext("Waive %(count)s finding", "Waive %(count)s findings", findings.length);
  const dialog = openDialog(format(title, { count: findings.length }), [form]);
}

/** @param {Element} element */
const findingOf = (element) => /** @type {HTMLElement} */ (element.closest(".finding"));

/** @type {Record<string, (pressed: HTMLElement) => unknown>} */
const BUTTONS = {
  waive: (pressed) => waive([findingOf(pressed)]),
  "waive-ticked": () => waive(ticked().map(findingOf)),
  merge: (pressed) => openMerge([["finding", findingOf(pressed).dataset.finding ?? ""]]),
  withdraw: (pressed) => store.edit([{ op: "delete", kind: "waiver", key: pressed.dataset.key }]).then(redraw),
};

root.addEventListener("click", (event) => {
  const pressed = /** @type {Element} */ (event.target).closest("[data-do], [data-view]");
  if (pressed instanceof HTMLButtonElement) BUTTONS[pressed.dataset.do ?? ""](pressed);
  else if (pressed instanceof HTMLAnchorElement && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    view(pressed.href);
  }
});
root.addEventListener("change", (event) => {
  const field = /** @type {HTMLInputElement} */ (event.target);
  if (field.id === "tick-all") for (const tick of ticks()) tick.checked = field.checked;
  followTicks();
  if (field.id !== "node") return;
  const query = new URLSearchParams(location.search);
  query.set("node", field.value);
  query.delete("page");
  view(`?${query}`);
});
addEventListener("popstate", redraw);
document.addEventListener("visibilitychange", () => pace.stale && redrawSoon());
store.onChanges(redrawSoon);
store.addEventListener("skipped", redrawSoon);
