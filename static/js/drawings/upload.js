// The dialog that sends files to the API, and says why any of them was refused.
import { config, csrfHeader } from "../core/config.js";
import { openDialog } from "../core/dialogs.js";
import { button, fill, h } from "../core/dom.js";
import { store } from "../core/store.js";
import { format } from "../core/text.js";

/** @typedef {import("../core/records.js").Item} Item */

/**
 * @param {File} file
 * @param {Record<string, string>} values
 * @param {Item} [replaced]
 * @param {boolean} [isList]
 * @returns {Promise<{key?: string, problem?: string}>}
 */
async function send(file, values, replaced, isList) {
  if (file.size > config.uploads.megabytes * 2 ** 20) return { problem: config.uploads.tooLarge };
  const body = new FormData();
  for (const [name, value] of Object.entries({ ...values, study: config.study, file })) body.append(name, value);
  if (isList && replaced) body.append("drawing", String(replaced.id));
  try {
    const url = isList ? config.uploads.lists : config.uploads.url + (replaced ? `${replaced.id}/file/` : "");
    const response = await fetch(url, { method: "POST", headers: csrfHeader(), body });
    const answer = await response.json();
    return response.ok ? { key: answer.key } : { problem: Object.values(answer).flat().join(" ") };
  } catch {
    return { problem: gettext("The server is out of reach.") };
  }
}

/**
 * @param {(key: string) => void} uploaded called with each drawing's key, once the store has it
 * @param {Item} [replaced] the drawing that gets a new file
 * @param {boolean} [isList] a spreadsheet of tags
 */
export function openUpload(uploaded, replaced, isList = replaced?.format === "list") {
  const accept = isList ? ".xlsx,.xls,.ods,.csv" : ".pdf,.png,.jpg,.jpeg,.xml";
  const hint = isList
    ? gettext("A workbook or CSV file with a column headed “Tag”, and perhaps “Description”.")
    : config.uploads.limits;
  const files = h("input", { type: "file", required: true, multiple: !replaced, accept });
  /** @type {(name: string, label: string, maxlength: number) => HTMLElement} */
  const field = (name, label, maxlength) =>
    h("label", {}, label, h("input", { name, maxlength, value: replaced?.[name] }));
  const details = h(
    "fieldset",
    { class: "fields" },
    field("number", gettext("Drawing number"), 200),
    field("revision", gettext("Revision"), 50),
    field("title", gettext("Title"), 300),
  );
  // Several files take their names as numbers.
  files.onchange = () => {
    details.hidden = details.disabled = (files.files?.length ?? 0) > 1;
  };
  const status = h("div", { class: "stack", role: "status" });
  const submit = h("button", { class: "primary" }, gettext("Upload"));
  const form = h(
    "form",
    { class: "stack" },
    replaced &&
      !isList &&
      h("p", {}, gettext("The marks stay where they are on the sheet. Check them against the new file.")),
    h("label", {}, gettext("File"), files, h("small", {}, hint)),
    !isList && details,
    status,
    h(
      "div",
      { class: "actions" },
      submit,
      button(gettext("Cancel"), () => dialog.close()),
    ),
  );
  const title = isList ? gettext("Import a list of tags") : gettext("Upload drawings");
  const dialog = openDialog(replaced ? gettext("Replace the file") : title, [form]);

  form.onsubmit = async (event) => {
    event.preventDefault();
    const values = /** @type {Record<string, string>} */ (Object.fromEntries(new FormData(form)));
    const [problems, refused] = [/** @type {HTMLElement[]} */ ([]), new DataTransfer()];
    submit.disabled = true;
    for (const file of [...(files.files ?? [])]) {
      if (!dialog.open) return;
      fill(status, problems, h("p", { class: "notice" }, format(gettext("Checking %(name)s…"), { name: file.name })));
      const { key, problem } = await send(file, values, replaced, isList);
      if (key) await store.reload().then(() => uploaded(key), store.reloadSoon);
      else {
        problems.push(h("p", { class: "notice error" }, `${file.name}: ${problem}`));
        refused.items.add(file);
      }
    }
    // Sending again must not repeat those that went through.
    files.files = refused.files;
    submit.disabled = false;
    fill(status, problems);
    if (!problems.length) dialog.close();
  };
}
