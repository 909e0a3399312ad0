// A row's comments, its open questions and its history.
import { canEdit, config, studyUrl } from "../core/config.js";
import { momentText } from "../core/dates.js";
import { openDialog } from "../core/dialogs.js";
import { button, fill, h } from "../core/dom.js";
import { deleting, store } from "../core/store.js";
import { newKey } from "../core/text.js";

/** @typedef {import("./lines.js").WorksheetLine} WorksheetLine */

/**
 * A text box whose Enter adds a record to the line's row.
 * @param {WorksheetLine} line
 * @param {string} kind
 * @param {string} label
 */
function adder(line, kind, label) {
  const input = h("input", { autocomplete: "off", autofocus: true });
  const add = () => {
    const [key, text] = [newKey(), input.value.toWellFormed().trim()];
    const step = { op: "create", kind, key, values: { row: line.row ? line.key : null, text } };
    if (text) store.edit([{ ...step, note: { cell: `${key}/text`, typed: text, label } }]);
    input.value = "";
  };
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    add();
  };
  const field = h("label", { class: "spacer" }, label, input);
  return h("form", { class: "inline", onsubmit }, field, h("button", { class: "primary" }, gettext("Add")));
}

/** @param {WorksheetLine} line */
export function parkQuestion(line) {
  const form = adder(line, "question", gettext("Question"));
  const all = h("a", { href: studyUrl("questions/") }, gettext("See the parking lot"));
  const untied =
    !line.row && h("p", { class: "muted" }, gettext("This line has no row yet, so the question is tied to none."));
  const title = [gettext("Park a question"), line.row && line.number].filter(Boolean).join(" · ");
  const dialog = openDialog(title, [form, untied, all]);
  form.addEventListener("submit", () => dialog.close());
}

/** @param {WorksheetLine} line */
export function openDiscussion(line) {
  const said = h("div", { class: "stack" });
  const url = studyUrl(`rows/${line.key}/history/`);
  const history = h("div", { "data-refresh": "*", "hx-get": url, "hx-trigger": "load, refresh" });
  const isMember = config.role !== "guest";
  let drawn = "";
  const draw = () => {
    const row = store.records.get("row", line.key);
    const [comments, questions] = ["comment", "question"].map((kind) =>
      row ? store.records.where(kind, "row", row.id) : [],
    );
    if (drawn === JSON.stringify([comments, questions])) return;
    drawn = JSON.stringify([comments, questions]);
    fill(
      said,
      questions.map(({ text, answer }) =>
        h("p", { class: `notice text ${answer ? "success" : "warning"}` }, text, answer && `\n→ ${answer}`),
      ),
      comments.map((comment) => {
        const { author = config.user, written, text } = comment;
        const when = written && momentText(written);
        const remove = button(gettext("Delete"), () => store.edit([deleting(comment)]), { class: "quiet" });
        const byline = h(
          "div",
          { class: "inline" },
          h("b", {}, author),
          h("small", {}, when),
          (canEdit || (author === config.user && !config.closed)) && remove,
        );
        return h("div", { class: "comment" }, byline, h("p", { class: "text" }, text));
      }),
    );
  };
  const comments = h("section", { class: "stack" }, h("h3", {}, gettext("Comments")), said);
  if (isMember && !config.closed) comments.append(adder(line, "comment", gettext("Your comment")));
  const past = isMember && h("section", { class: "stack" }, h("h3", {}, gettext("History")), history);
  const title = `${line.number} ${line.row?.consequence ?? ""}`.slice(0, 160);
  const dialog = openDialog(title, [h("div", { class: "cards" }, comments, past)], "wide");
  dialog.addEventListener("close", () => store.removeEventListener("update", draw));
  store.watch(draw);
  if (isMember) htmx.process(history);
}
