// The export page: options that follow the format, and a download that starts when its file is ready.
import "../core/study.js";
import { canEdit, studyUrl } from "../core/config.js";
import { all, button, fill, h, one } from "../core/dom.js";
import { store } from "../core/store.js";
import { bindRecords, change, only, saved } from "./records.js";

const form = /** @type {HTMLFormElement} */ (one("#export-options"));
const isExtract = /** @type {HTMLInputElement} */ (one("#is-extract"));
const boxesIn = (/** @type {Element} */ group) => /** @type {HTMLInputElement[]} */ (all("[type=checkbox]", group));
// Files from an earlier visit wait for a click.
const offered = new Set(all(".job-done").map((job) => job.id));

function showOptions() {
  const chosen = (/** @type {string} */ name) => /** @type {any} */ (form.elements.namedItem(name))?.value;
  const format = chosen("format");
  const isReport = (chosen("document") ?? "report") === "report" || format === "csv";
  for (const group of /** @type {HTMLFieldSetElement[]} */ (all("fieldset[data-for]", form))) {
    group.disabled = !group.dataset.for?.split(" ").includes(format) || ("ofReport" in group.dataset && !isReport);
  }
  one("#extract").hidden = !isExtract.checked;
}

/** @param {Event} event */
function remember({ target }) {
  const { name, value } = /** @type {HTMLInputElement} */ (target);
  const group = /** @type {HTMLElement | null} */ (/** @type {Element} */ (target).closest("[data-extract]"));
  if (["language", "paper", "worksheet_paper"].includes(name)) change("report_settings", { [name]: value });
  if (group) {
    const leftOut = boxesIn(group).flatMap((box) => (box.checked ? [] : box.dataset.remembered));
    change("report_settings", { extract: { [group.dataset.extract ?? ""]: leftOut } });
  }
}

/** A list that is as the page offered it is not sent: the file is then the whole report. @param {any} event */
function addChoices({ detail: { elt, parameters } }) {
  if (elt !== form) return;
  if (boxesIn(one(".sections")).every((box) => box.checked === box.defaultChecked)) delete parameters.sections;
  for (const group of isExtract.checked && isExtract.matches(":enabled") ? all("[data-extract]") : []) {
    const ticked = boxesIn(group).flatMap((box) => (box.checked ? box.value : []));
    if (ticked.length < boxesIn(group).length) parameters[group.dataset.extract ?? ""] = ticked.length ? ticked : "";
  }
}

/** The file must have what was just typed. @param {any} event */
function waitForEdits(event) {
  if (event.detail.elt.dataset.waits === undefined) return;
  event.preventDefault();
  one("#export-problem").replaceChildren();
  saved().then(() => event.detail.issueRequest(true));
}

function downloadNewFiles() {
  for (const job of all(".job-done")) {
    if (!offered.has(job.id)) job.querySelector("a")?.click();
    offered.add(job.id);
  }
}

/** @type {(id: string, digest: string | undefined, view: () => HTMLElement, remove: () => void) => void} */
function showFile(id, digest = "", view, remove) {
  const place = one(`#${id}`);
  if (place.dataset.shown === digest) return;
  place.dataset.shown = digest;
  fill(place, !!digest && [view(), canEdit && button(gettext("Remove"), remove)]);
}

function showFiles() {
  const [letterhead, settings] = [only("letterhead"), only("report_settings")];
  for (const [field, of, alt] of [
    ["logo", "company", gettext("Your logo")],
    ["client_logo", "client", gettext("The client’s logo")],
  ]) {
    const src = studyUrl("logo/", { of, digest: letterhead?.[field] });
    const view = () => h("span", { class: "picture logo" }, h("img", { src, alt }));
    showFile(field, letterhead?.[field], view, () => change("letterhead", { [field]: "" }));
  }
  const link = () => h("a", { href: studyUrl("report/template/"), download: true }, settings?.template_name || "Word");
  showFile("template", settings?.template, link, () => change("report_settings", { template: "", template_name: "" }));
  for (const name of canEdit && settings ? ["paper", "worksheet_paper"] : []) {
    /** @type {HTMLSelectElement} */ (one(`[name=${name}]`)).value = settings?.[name] || (name === "paper" ? "a4" : "");
  }
}

form.addEventListener("change", showOptions);
one(".formats").addEventListener("change", () => htmx.trigger(one("#report-warnings"), "refresh"));
if (canEdit) form.addEventListener("change", remember);
document.addEventListener("htmx:configRequest", addChoices);
document.addEventListener("htmx:confirm", waitForEdits);
document.addEventListener("htmx:afterSettle", downloadNewFiles);
bindRecords();
store.watch(showFiles);
showOptions();
