// The export page: options that follow the format, and a download that starts when its file is ready.
import { all } from "../core/dom.js";

const form = /** @type {HTMLFormElement} */ (document.getElementById("export-options"));
// Files from an earlier visit wait for a click.
const offered = new Set(all(".job-done").map((job) => job.id));

function showOptions() {
  const format = String(new FormData(form).get("format"));
  for (const group of form.querySelectorAll("fieldset")) {
    group.disabled = !(group.dataset.for?.split(" ").includes(format) ?? true);
  }
}

function downloadNewFiles() {
  for (const job of all(".job-done")) {
    if (!offered.has(job.id)) job.querySelector("a")?.click();
    offered.add(job.id);
  }
}

form.addEventListener("change", showOptions);
form.addEventListener("submit", () => document.getElementById("export-problem")?.replaceChildren());
document.addEventListener("htmx:afterSettle", downloadNewFiles);
showOptions();
