// A double click does its work once, on every form and button. guideword/repeats.py does the same for a reload.

// A form whose answer is a file leaves its page in place, and may be sent again after this long.
const SENDING_MILLISECONDS = 8000;

/** Whether the click that began the present run of clicks has written something, or may yet. */
let hasWritten = false;
/** @type {WeakMap<EventTarget, number>} */
let sent = new WeakMap();

/** @param {MouseEvent} event */
function dropRepeatedClick(event) {
  const button = /** @type {Element} */ (event.target).closest?.("button, [type=submit]");
  if (event.detail <= 1) hasWritten = !!button?.matches(".primary, .danger");
  // Whichever button it lands on: the first click may have moved another under the pointer.
  else if (button && hasWritten) {
    event.preventDefault();
    event.stopImmediatePropagation();
  }
}

/** @param {SubmitEvent} event */
function dropRepeatedForm(event) {
  const form = /** @type {HTMLFormElement} */ (event.target);
  if (event.defaultPrevented || form.getAttribute("method") !== "post") return;
  if (Date.now() - (sent.get(form) ?? 0) < SENDING_MILLISECONDS) event.preventDefault();
  else sent.set(form, Date.now());
}

export function actOnce() {
  const wrote = () => {
    hasWritten = true;
  };
  addEventListener("click", dropRepeatedClick, true);
  addEventListener("submit", wrote, true);
  addEventListener("submit", dropRepeatedForm);
  addEventListener("pageshow", () => {
    sent = new WeakMap();
  });
  document.addEventListener("guideword:wrote", wrote);
  document.addEventListener("htmx:beforeRequest", (event) => {
    const { elt, requestConfig } = /** @type {CustomEvent} */ (event).detail;
    if (requestConfig.verb !== "get" && elt.matches("button, form")) wrote();
  });
}
