import { button, h, one } from "./dom.js";

const TOAST_MILLISECONDS = 6000;

/** The dialog that was open at a first click. @type {Element | null} */
let clickedIn = null;

/** When a click opens or closes a dialog, the second half of a double click would hit whatever is there now. @param {MouseEvent} event */
function dropStrayClick(event) {
  const open = document.querySelector("dialog[open]");
  if (event.type === "mousedown" && event.detail === 1) clickedIn = open;
  if (event.detail < 2 || open === clickedIn) return;
  event.preventDefault();
  event.stopPropagation();
}
for (const type of /** @type {const} */ (["mousedown", "click", "dblclick"]))
  addEventListener(type, dropStrayClick, true);

/**
 * A modal dialog, removed when it closes. The focus goes back to where it was.
 * @param {string} title
 * @param {import("./dom.js").Child[]} content
 * @param {string} [className]
 */
export function openDialog(title, content, className = "") {
  const close = button("×", () => dialog.close(), { class: "quiet close", "aria-label": gettext("Close") });
  const dialog = h("dialog", { class: className, "aria-label": title }, h("h2", {}, title), content, close);
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  dialog.scrollTop = 0;
  return dialog;
}

/**
 * @template T
 * @param {string} title
 * @param {import("./dom.js").Child} question
 * @param {[string, T][]} answers labels and values; the first has the focus
 * @returns {Promise<T | undefined>} undefined when cancelled
 */
export function ask(title, question, answers) {
  return new Promise((resolve) => {
    const choices = answers.map(([label, value], index) => {
      const choose = () => {
        dialog.close();
        resolve(value);
      };
      return button(label, choose, { class: index ? "" : "primary" });
    });
    const cancel = button(gettext("Cancel"), () => dialog.close());
    const dialog = openDialog(title, [h("div", {}, question), h("div", { class: "actions" }, choices, cancel)]);
    dialog.addEventListener("close", () => resolve(undefined));
  });
}

/**
 * A dialog whose content the server draws.
 * @param {string} title
 * @param {string} url
 */
export function openFragment(title, url) {
  const target = h("div", { tabindex: -1, autofocus: true }, h("p", { class: "muted" }, gettext("Loading…")));
  const dialog = openDialog(title, [target], "wide");
  htmx.ajax("GET", url, { source: target, target }).catch(() => {
    target.textContent = gettext("The server is out of reach.");
  });
  return dialog;
}

/**
 * @param {string} message
 * @param {boolean} [isError]
 */
export function toast(message, isError = false) {
  const element = h("div", { class: isError ? "toast error" : "toast" }, message);
  one("#toasts").replaceChildren(element);
  setTimeout(() => element.remove(), TOAST_MILLISECONDS * (isError ? 2 : 1));
}
