// One tag: the rows that name it, what can be started with it, and its correction.
import { canEdit, studyUrl } from "../core/config.js";
import { openDialog } from "../core/dialogs.js";
import { button, h, select } from "../core/dom.js";
import { numberOf } from "../core/numbering.js";
import { store } from "../core/store.js";
import { newKey } from "../core/text.js";
import { startInWorksheet } from "./starting.js";

/** @typedef {import("./sheet-tags.js").SheetTag} SheetTag */
/**
 * What the worksheet can do, where the drawing is beside it.
 * @typedef {{goTo(row: import("./sheet-tags.js").TagRow): void, start(what: "cause" | "safeguard", tag: string): void}} Recorder
 */

// Of the page's longer side.
const NEW_BOX = [0.012, 0.005];

/** @type {(tag: SheetTag, values: Record<string, any>) => import("../core/records.js").Step} */
export const changing = (tag, values) => ({ op: "update", kind: "drawing_tag", key: tag.key, values });

/** @param {{tag?: string, description?: string}} values */
function fieldsFor({ tag, description }) {
  return [
    h("label", {}, gettext("Tag"), h("input", { name: "tag", value: tag, required: true, maxlength: 100 })),
    h("label", {}, gettext("Description"), h("input", { name: "description", value: description, maxlength: 300 })),
  ];
}

/**
 * @param {SheetTag} tag
 * @param {Recorder} [recorder]
 */
export function openTag(tag, recorder) {
  /** @type {(act: () => unknown) => (event: Event) => void} */
  const closing = (act) => (event) => {
    event.preventDefault();
    dialog.close();
    act();
  };
  const rows = tag.rows.map((row) => {
    const link = {
      href: studyUrl(`go/${row.kind}/${row.id}/`),
      onclick: recorder && closing(() => recorder.goTo(row)),
    };
    return h("li", {}, h("a", link, row.number), ` ${row.text}`);
  });
  /** @type {(what: "cause" | "safeguard", label: string) => HTMLElement} */
  const starter = (what, label) =>
    button(
      label,
      closing(() => (recorder ? recorder.start(what, tag.tag) : startInWorksheet(what, tag.tag, tag.nodes[0]))),
    );
  const dialog = openDialog(tag.tag, [
    h(
      "div",
      { class: "stack" },
      h("p", { class: "muted" }, [tag.description, tag.sourceName].filter(Boolean).join(" · ")),
      rows.length ? h("ul", { class: "tag-rows" }, rows) : h("p", {}, gettext("No row names this tag.")),
      canEdit &&
        !tag.dismissed &&
        h(
          "div",
          { class: "actions" },
          starter("cause", gettext("Start a cause")),
          starter("safeguard", gettext("Start a safeguard")),
        ),
      canEdit && correction(tag, closing),
    ),
  ]);
}

/**
 * @param {SheetTag} tag
 * @param {(act: () => unknown) => (event: Event) => void} closing
 */
function correction(tag, closing) {
  const nodes = store.records.all("node").map((node) => [node.key, `${numberOf(node)}. ${node.title}`]);
  const node = tag.isProposed ? "" : (tag.nodes[0] ?? "");
  const options = /** @type {[string, string][]} */ ([["", gettext("As the marks propose")], ...nodes]);
  const edit = (/** @type {Record<string, any>} */ values) => store.edit([changing(tag, values)]);
  const remove = () =>
    tag.wasRead ? edit({ dismissed: true }) : store.edit([{ op: "delete", kind: "drawing_tag", key: tag.key }]);
  const save = () => {
    const before = /** @type {Record<string, string>} */ ({ tag: tag.tag, description: tag.description, node });
    const typed = [...new FormData(form)].filter(([name, value]) => value !== before[name]);
    if (typed.length)
      edit(Object.fromEntries(typed.map(([name, value]) => [name, name === "node" ? value || null : value])));
  };
  const form = h(
    "form",
    { class: "stack", onsubmit: closing(save) },
    h(
      "div",
      { class: "fields" },
      fieldsFor(tag),
      h("label", {}, gettext("Node"), select(options, node, { name: "node" })),
    ),
    h(
      "div",
      { class: "actions" },
      h("button", {}, gettext("Save")),
      tag.source === "ocr" &&
        button(
          gettext("Confirm"),
          closing(() => edit({ confirmed: true })),
        ),
      tag.dismissed
        ? button(
            gettext("Bring back"),
            closing(() => edit({ dismissed: false })),
          )
        : button(gettext("Not a tag"), closing(remove), { class: "danger" }),
    ),
  );
  return h(
    "details",
    { open: tag.source === "ocr" || tag.dismissed },
    h("summary", {}, gettext("Correct this tag")),
    form,
  );
}

/**
 * @param {import("../core/records.js").Item} drawing
 * @param {number} page
 * @param {import("./geometry.js").Point} point
 */
export function addTag(drawing, page, point) {
  const size = drawing.pages[page - 1];
  const box = [-1, 1].flatMap((side) =>
    point.map((at, axis) => Math.min(Math.max((at + side * NEW_BOX[axis] * Math.max(...size)) / size[axis], 0), 1)),
  );
  const form = h(
    "form",
    { class: "stack" },
    h("div", { class: "fields" }, fieldsFor({})),
    h("div", { class: "actions" }, h("button", { class: "primary" }, gettext("Add"))),
  );
  const dialog = openDialog(gettext("Add a tag"), [form]);
  form.onsubmit = (event) => {
    event.preventDefault();
    const values = { ...Object.fromEntries(new FormData(form)), drawing: drawing.key, page, box };
    dialog.close();
    store.edit([{ op: "create", kind: "drawing_tag", key: newKey(), values }]);
  };
}
