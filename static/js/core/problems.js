// Showing typed text that the server refused, with the ways out.
import { openDialog } from "./dialogs.js";
import { button, fill, h } from "./dom.js";
import { writtenInFull } from "./numbers.js";
import { store } from "./store.js";

/** @typedef {import("./store.js").Problem} Problem */

/**
 * @param {Problem} problem
 * @param {boolean} [withText] false beside a field that still holds the text
 */
export function problemView(problem, withText = true) {
  const retry = () => store.edit([problem.step]);
  const discard = () => store.dismiss(problem.cell);
  const typed = h("div", { class: "typed" }, problem.typed || gettext("(blank)"));
  if (problem.status !== "conflict" || !("theirs" in problem.details)) {
    return h(
      "div",
      { class: "problem", role: "alert" },
      withText && typed,
      h("div", { class: "reason" }, problem.message),
      h(
        "div",
        { class: "choices" },
        problem.status !== "invalid" && button(gettext("Try again"), retry),
        button(gettext("Discard"), discard),
      ),
    );
  }
  const { theirs, user } = problem.details;
  return h(
    "div",
    { class: "problem conflict", role: "alert" },
    h("div", { class: "reason" }, problem.message),
    h("b", {}, user),
    h("div", { class: "typed" }, String(writtenInFull(theirs)) || gettext("(blank)")),
    h("b", {}, gettext("You")),
    typed,
    h("div", { class: "choices" }, button(gettext("Keep mine"), retry), button(gettext("Keep theirs"), discard)),
  );
}

/** All of them, those whose cell is gone or out of sight too. */
export function openProblems() {
  const list = h("div", { class: "stack" });
  let drawn = "";
  const draw = () => {
    const problems = [...store.problems.values()];
    if (drawn === JSON.stringify(problems)) return;
    drawn = JSON.stringify(problems);
    fill(
      list,
      problems.map((problem) => h("section", {}, h("h3", {}, problem.label), problemView(problem))),
      !problems.length && h("p", {}, gettext("Nothing is waiting for your decision.")),
    );
    list.querySelector("button")?.focus();
  };
  store.watch(draw);
  openDialog(gettext("Not saved"), [list]).addEventListener("close", () => store.removeEventListener("update", draw));
}
