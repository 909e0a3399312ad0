// Answering the questions of the page of completeness.
import "../core/study.js";
import { openDialog } from "../core/dialogs.js";
import { all, button, h, one } from "../core/dom.js";
import { store } from "../core/store.js";
import { newKey } from "../core/text.js";

const page = one("#completeness");
/** @type {(inside: Element) => HTMLElement[]} */
const ticked = (inside) => all("li:has(input:checked)", inside);

/** @param {HTMLElement[]} questions */
function answer(questions) {
  const reason = h("textarea", { required: true, rows: 3, autofocus: true });
  // A question about several things can be answered for some of them.
  const points = questions.map((each) =>
    all("data", each).map((point) => ({
      text: point.textContent,
      box: h("input", { type: "checkbox", checked: true, value: point.getAttribute("value") }),
    })),
  );
  const form = h(
    "form",
    { class: "stack" },
    h(
      "ul",
      { class: "tag-rows" },
      questions.flatMap((each, index) =>
        points[index].length
          ? points[index].map(({ text, box }) => h("li", {}, h("label", { class: "inline" }, box, text)))
          : h("li", {}, each.dataset.text),
      ),
    ),
    h("label", {}, gettext("Why it is not relevant"), reason),
    h(
      "div",
      { class: "actions" },
      h("button", { class: "primary" }, gettext("Save")),
      button(gettext("Cancel"), () => dialog.close()),
    ),
  );
  const dialog = openDialog(gettext("Not relevant"), [form]);
  form.onsubmit = (event) => {
    event.preventDefault();
    reason.value = reason.value.trim();
    if (!form.reportValidity()) return;
    dialog.close();
    const values = questions.flatMap((each, index) => {
      const chosen = points[index].filter(({ box }) => box.checked).map(({ box }) => box.value);
      if (points[index].length && !chosen.length) return [];
      each.remove();
      return { question: each.dataset.question, points: chosen, reason: reason.value };
    });
    if (values.length)
      store.edit(values.map((each) => ({ op: "create", kind: "coverage_answer", key: newKey(), values: each })));
  };
}

page.addEventListener("click", (event) => {
  const target = /** @type {HTMLElement} */ (event.target);
  const { answers, answersTicked, ticksAll, withdraws } = target.dataset;
  const [question, section] = [target.closest("li"), target.closest("section")];
  if (answers !== undefined && question) answer([question]);
  else if (answersTicked !== undefined && section) answer(ticked(section));
  else if (withdraws) store.edit([{ op: "delete", kind: "coverage_answer", key: withdraws, quiet: true }]);
  else if (ticksAll !== undefined && section) {
    const checked = ticked(section).length < all("li", section).length;
    for (const box of all("input", section)) Object.assign(box, { checked });
  }
  if (section?.querySelector("input")) one("[data-answers-ticked]", section).hidden = !ticked(section).length;
});

// Someone else's edit must not clear the ticks.
page.addEventListener("htmx:beforeSwap", (event) => ticked(page).length && event.preventDefault());
