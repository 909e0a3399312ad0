// What every page does, signed in or not.
import { momentText } from "./core/dates.js";
import { toast } from "./core/dialogs.js";
import { all } from "./core/dom.js";
import { forgetOnSignOut } from "./core/forgetting.js";
import { actOnce } from "./core/once.js";

function showLocalTimes() {
  for (const time of all("time[datetime]")) time.textContent = momentText(time.getAttribute("datetime") ?? "");
}

function switchTheme() {
  const root = document.documentElement;
  const dark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  root.dataset.theme = dark ? "light" : "dark";
  // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API needs HTTPS, and plant networks often lack it
  document.cookie = `theme=${root.dataset.theme}; path=/; max-age=31536000; samesite=lax`;
}

/** @param {HTMLInputElement} input */
function copy(input) {
  input.select();
  // The Clipboard API needs HTTPS too.
  document.execCommand("copy");
}

document.addEventListener("click", (event) => {
  const target = /** @type {Element} */ (event.target);
  for (const menu of all("details.menu[open]")) {
    if (!menu.contains(target) || target.closest("[data-closes]")) menu.removeAttribute("open");
  }
  if (target.closest("[data-switch-theme]")) switchTheme();
  target.closest("[data-dismiss]")?.parentElement?.remove();
  if (target.closest("[data-print]")) print();
  const copied = target.closest("[data-copy]")?.parentElement?.querySelector("input");
  if (copied) copy(copied);
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") for (const menu of all("details.menu[open]")) menu.removeAttribute("open");
});

document.addEventListener("change", (event) => {
  const field = /** @type {HTMLInputElement} */ (event.target);
  if ("submits" in field.dataset) field.form?.requestSubmit();
});

document.addEventListener("submit", (event) => {
  const question = /** @type {HTMLElement} */ (event.target).dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

/** htmx shows nothing of a request that failed, which would pass for one that worked. @param {Event} event */
function sayNotDone(event) {
  const { elt, xhr, requestConfig } = /** @type {CustomEvent} */ (event).detail;
  if (requestConfig?.verb === "get" || !elt.matches("form, button, input, select")) return;
  const isJson = xhr.getResponseHeader("Content-Type") === "application/json";
  const reason = xhr.status ? isJson && JSON.parse(xhr.responseText).detail : gettext("The server is out of reach.");
  toast(`${gettext("That was not done.")} ${reason || ""}`, true);
}

for (const failure of ["sendError", "timeout", "responseError"])
  document.addEventListener(`htmx:${failure}`, sayNotDone);
document.addEventListener("htmx:afterSettle", showLocalTimes);
showLocalTimes();
// On a phone the tabs scroll sideways.
for (const tab of innerWidth <= 640 ? all(".tabs [aria-current]") : [])
  tab.scrollIntoView({ block: "nearest", inline: "center" });
actOnce();
forgetOnSignOut();
