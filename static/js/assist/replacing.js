// Find and replace, with each change in sight before it is made.
import { config } from "../core/config.js";
import { openDialog, toast } from "../core/dialogs.js";
import { all, fill, h } from "../core/dom.js";
import { store } from "../core/store.js";
import { format } from "../core/text.js";

/** @typedef {{kind: string, key: string, field: string, column: string | null, own: boolean, label: string, number: string, parts: string[], values: Record<string, unknown>}} Hit */

const PAUSE_MILLISECONDS = 200;

/**
 * @param {Hit} hit
 * @param {string} replacement
 */
function hitView({ number, label, parts }, replacement) {
  const text = parts.map((part, index) =>
    index % 2 ? h("span", {}, h("del", {}, part), h("ins", {}, replacement)) : part,
  );
  const box = h("input", { type: "checkbox", checked: true });
  return h("label", {}, box, h("small", {}, number), h("small", {}, label), h("span", {}, text));
}

/** @type {(hit: Hit, replacement: string) => import("../core/records.js").Step} */
function stepFor({ kind, key, values, field, column, own, number, label, parts }, replacement) {
  const typed = parts.filter((_part, index) => index % 2 === 0).join(replacement);
  const cell = `${key}/${own ? `extra.${encodeURIComponent(column ?? "")}` : (column ?? field)}`;
  return { op: "update", kind, key, values, note: { cell, typed, label: [number, label].filter(Boolean).join(" · ") } };
}

export function openReplace() {
  const field = (/** @type {string} */ name, /** @type {string} */ label) =>
    h("label", { class: "spacer" }, label, h("input", { name, autocomplete: "off", autofocus: name === "find" }));
  const option = (/** @type {string} */ name, /** @type {string} */ label) =>
    h("label", { class: "inline" }, h("input", { name, type: "checkbox" }), label);
  const list = h("div", { class: "hits" });
  const submit = h("button", { class: "primary", disabled: true }, gettext("Replace"));
  const inputs = h(
    "form",
    { class: "stack" },
    h("div", { class: "inline" }, field("find", gettext("Find")), field("replace", gettext("Replace with"))),
    h(
      "div",
      { class: "inline" },
      option("match_case", gettext("Match capitals")),
      option("whole_words", gettext("Whole words")),
      h("span", { class: "spacer" }),
      submit,
    ),
  );
  const dialog = openDialog(gettext("Find and replace"), [inputs, list], "wide search");
  /** @type {{results: Hit[], sequence: number, replacement: string}} */
  let shown = { results: [], sequence: 0, replacement: "" };
  let timer = 0;
  const query = () => new URLSearchParams([...new FormData(inputs)].map(([name, value]) => [name, String(value)]));
  const ticked = () =>
    all("input", list).flatMap((box, index) => (box.matches(":checked") ? shown.results[index] : []));

  function recount() {
    const { length } = all(":checked", list);
    submit.disabled = !length;
    const message = ngettext("Replace in %(count)s cell", "Replace in %(count)s cells", length);
    submit.textContent = length ? format(message, { count: length }) : gettext("Replace");
  }

  async function preview() {
    const asked = query();
    const request = asked.get("find") && fetch(`/api/v1/studies/${config.study}/replace/?${asked}`);
    const answer = request ? await request.then((response) => response.json()).catch(() => undefined) : { results: [] };
    if (String(asked) !== String(query())) return;
    shown = { results: [], ...answer, replacement: asked.get("replace") };
    const refusal = answer
      ? !answer.results && Object.values(answer).flat().join(" ")
      : gettext("The server is out of reach.");
    const remark = refusal || (request && !shown.results.length && gettext("Nothing found."));
    fill(
      list,
      shown.results.map((hit) => hitView(hit, shown.replacement)),
      remark && h("p", { class: "muted" }, remark),
    );
    recount();
  }

  list.addEventListener("change", recount);
  inputs.addEventListener("input", () => {
    // Only what has been shown is replaced.
    submit.disabled = true;
    clearTimeout(timer);
    timer = setTimeout(preview, PAUSE_MILLISECONDS);
  });
  inputs.addEventListener("submit", async (event) => {
    event.preventDefault();
    const steps = ticked().map((hit) => stepFor(hit, shown.replacement));
    dialog.close();
    // A cell that someone has changed since the preview is refused, and shows both texts.
    const count = (await store.edit(steps, shown.sequence)).filter(({ status }) => status === "ok").length;
    const done = ngettext("Replaced in %(count)s cell.", "Replaced in %(count)s cells.", count);
    toast(`${format(done, { count })} ${gettext("Ctrl+Z takes it back.")}`);
  });
}
