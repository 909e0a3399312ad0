// An action's files of evidence: the list, and adding to it.
import { canEdit, config, csrfHeader, studyUrl } from "../core/config.js";
import { dayText } from "../core/dates.js";
import { button, fill, h } from "../core/dom.js";
import { deleting, store } from "../core/store.js";
import { format } from "../core/text.js";
import { evidenceOf, mayAnswer } from "./actions.js";

/** @typedef {import("../core/records.js").Item} Item */

/**
 * A guest sees the name, and cannot have the file.
 * @param {Item} file
 */
export function evidenceLink(file) {
  return h(
    config.role === "guest" ? "span" : "a",
    { href: studyUrl(`evidence/${file.id}/`), download: true },
    file.name,
  );
}

/**
 * @param {Item} action
 * @param {File} file
 * @returns {Promise<string>} why it was refused, or ""
 */
async function upload(action, file) {
  const { megabytes } = config.evidence;
  if (file.size > megabytes * 2 ** 20)
    return format(gettext("The file is larger than %(size)s MB."), { size: megabytes });
  const body = new FormData();
  body.set("recommendation", String(action.id));
  body.set("file", file);
  try {
    const response = await fetch(config.evidence.url, { method: "POST", body, headers: csrfHeader() });
    if (!response.ok)
      return Object.values(await response.json())
        .flat()
        .join(" ");
    store.reloadSoon();
    return "";
  } catch {
    return gettext("The server is out of reach.");
  }
}

/**
 * @param {() => Item} current
 * @returns {{element: HTMLElement, draw: () => void}}
 */
export function evidencePanel(current) {
  const list = h("ul");
  const news = h("p", { role: "status", class: "text" });
  const { types, megabytes } = config.evidence;
  const send = async () => {
    const refusals = [];
    Object.assign(news, { className: "muted", textContent: gettext("Uploading…") });
    for (const file of [...(input.files ?? [])]) {
      const refusal = await upload(current(), file);
      if (refusal) refusals.push(refusal.includes(file.name) ? refusal : `${file.name}: ${refusal}`);
    }
    input.value = "";
    Object.assign(news, { className: "text danger", textContent: refusals.join("\n") });
  };
  const accept = types.map((/** @type {string} */ type) => `.${type}`).join();
  const input = h("input", {
    type: "file",
    multiple: true,
    accept,
    onchange: send,
    "aria-label": gettext("Attach evidence"),
  });
  const limits = format(gettext("%(types)s. Up to %(size)s MB each."), { types: types.join(", "), size: megabytes });
  const adding = h("div", { class: "inline" }, input, h("small", {}, limits));

  let drawn = "";
  const draw = () => {
    const action = current();
    const state = JSON.stringify([evidenceOf(action), action.status]);
    if (drawn === state) return;
    drawn = state;
    const lines = evidenceOf(action).map((file) => {
      const isRemovable =
        action.status !== "verified" && (canEdit || (mayAnswer(action) && file.author === config.user));
      const about = ` ${Math.ceil(file.size / 1024)} kB · ${file.author} · ${dayText(file.added.slice(0, 10))} `;
      const remove = button(gettext("Remove"), () => store.edit([deleting(file)]), { class: "quiet" });
      return h("li", {}, evidenceLink(file), h("small", {}, about), isRemovable && remove);
    });
    fill(list, lines, !lines.length && h("li", { class: "muted" }, gettext("Nothing is attached.")));
    adding.hidden = !mayAnswer(action);
  };
  return { element: h("section", { class: "stack" }, h("h3", {}, gettext("Evidence")), list, adding, news), draw };
}
