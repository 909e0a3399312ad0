// The letterhead and the settings, of which a study has at most one each, and uploads.
import { config, csrfHeader, studyUrl } from "../core/config.js";
import { all, h } from "../core/dom.js";
import { store } from "../core/store.js";

/** @typedef {"letterhead" | "report_settings"} Only */

/** @type {(kind: Only) => Record<string, any> | undefined} */
export const only = (kind) => store.records.get(kind, config.keys[kind]);

/**
 * Its key is fixed, so if someone else makes it first, the edits that follow still find it.
 * @param {Only} kind
 */
function makeSureOf(kind) {
  if (!only(kind)) store.edit([{ op: "create", kind, key: config.keys[kind], values: {}, quiet: true }]);
}

/**
 * @param {Only} kind
 * @param {Record<string, any>} values
 */
export function change(kind, values) {
  makeSureOf(kind);
  store.edit([{ op: "update", kind, key: config.keys[kind], values }]);
}

/** Resolves once the server has every edit of this page. */
export function saved() {
  document.dispatchEvent(new Event("guideword:commit"));
  return new Promise((resolve) => store.watch(() => store.outbox.edits.length || resolve(undefined)));
}

/**
 * @param {string} path
 * @param {Record<string, string | File>} fields
 */
export async function post(path, fields) {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) body.set(name, value);
  const response = await fetch(studyUrl(path), { method: "POST", body, headers: csrfHeader(), redirect: "error" });
  if (!response.ok) throw new Error(String(response.status));
  return response;
}

/** @param {(answer: Record<string, any>) => void} [uploaded] */
export function bindRecords(uploaded) {
  // On the document, so that the field is known to be typed in before the new record is shown in it.
  document.addEventListener("input", (/** @type {any} */ { target }) => {
    if (target.dataset?.kind === "letterhead") makeSureOf("letterhead");
  });
  for (const input of /** @type {HTMLInputElement[]} */ (all("[data-upload]"))) {
    const place = h("div", { class: "stack upload-notices" });
    input.closest("label")?.after(place);
    const send = async () => {
      const file = input.files?.[0];
      if (!file) return;
      place.replaceChildren(h("small", { role: "status" }, gettext("Uploading…")));
      const answer = await post("letterhead/", { what: input.dataset.upload ?? "", file })
        .then((response) => response.json())
        .catch(() => ({ refusal: gettext("The file was not uploaded. Check the connection, and choose it again.") }));
      input.value = "";
      const notices = answer.refusal
        ? [h("p", { class: "notice error", role: "alert" }, answer.refusal)]
        : (answer.warnings ?? []).map((/** @type {string} */ text) => h("p", { class: "notice warning" }, text));
      place.replaceChildren(...notices);
      if (!answer.refusal) uploaded?.(answer);
      store.reloadSoon();
    };
    input.addEventListener("change", send);
    // A file may have been chosen while the page was loading.
    send();
  }
}
