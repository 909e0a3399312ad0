// Giving a node deviations, or causes, from the libraries of the study's method.
import { config } from "../core/config.js";
import { openDialog } from "../core/dialogs.js";
import { button, fill, h, select } from "../core/dom.js";
import { store } from "../core/store.js";
import { fold, newKey } from "../core/text.js";

/** @typedef {import("../grid/types.js").Step} Step */
/** @typedef {{text: string, parameter: string, guide_word: string}} Entry */

/** @type {(name: string) => {guide_words: string[], parameters: string[], deviations: string[][]} | undefined} */
const gridOf = (name) => store.study.library[name] ?? config.library[name];
const offersCauses = (/** @type {string} */ name) => !!config.method.libraries[name]?.offersCauses;

/** @type {(name: string) => Entry[]} */
function entriesOf(name) {
  const grid = gridOf(name);
  return (grid?.deviations ?? []).flatMap((texts, p) =>
    texts.flatMap((text, g) =>
      grid && text ? { text, parameter: grid.parameters[p], guide_word: grid.guide_words[g] } : [],
    ),
  );
}

/** The keys of a node's records of one level, by their folded text. @param {string} nodeKey */
function presentIn(nodeKey) {
  const deviations = store.records.children("deviation", store.records.get("node", nodeKey));
  const causes = deviations.flatMap((each) => store.records.children("cause", each));
  const [deviation, cause] = [deviations, causes].map(
    (all) => new Map(all.map((each) => [fold(each.text ?? ""), each.key])),
  );
  return { deviation, cause };
}

/**
 * The steps that add those entries that the node lacks.
 * @param {string} nodeKey
 * @param {Partial<Entry>[]} entries
 * @param {boolean} [asCauses] each then goes under the deviation that its parameter names
 */
function adding(nodeKey, entries, asCauses) {
  const present = presentIn(nodeKey);
  /** @type {Step[]} */
  const steps = [];
  /** @type {(kind: "deviation" | "cause", values: Record<string, any>) => string | undefined} */
  const ensure = (kind, values) => {
    const text = fold(values.text);
    if (!present[kind].has(text)) {
      present[kind].set(text, newKey());
      steps.push({ op: "create", kind, key: present[kind].get(text), values });
    }
    return present[kind].get(text);
  };
  for (const entry of entries) {
    if (!asCauses) ensure("deviation", { node: nodeKey, ...entry });
    else
      ensure("cause", { deviation: ensure("deviation", { node: nodeKey, text: entry.parameter }), text: entry.text });
  }
  return steps;
}

/**
 * What a new node starts with. A deviation with a cause counts as examined, so causes wait until they are chosen.
 * @param {string} nodeKey
 * @param {string} name
 */
export function fromLibrary(nodeKey, name) {
  const topics = gridOf(name)?.parameters.filter(Boolean) ?? [];
  return adding(nodeKey, offersCauses(name) ? topics.map((text) => ({ text })) : entriesOf(name));
}

/** @param {import("../grid/types.js").Item} node */
export function addFromLibrary(node) {
  const library = select(Object.entries(config.gridNames), "", { onchange: draw });
  const subjects = h("textarea", { rows: 4, placeholder: gettext("Leave it blank to add each of them once.") });
  const [asking, list] = [h("label"), h("div", { style: "max-height:50vh;overflow:auto" })];
  /** @type {Map<HTMLInputElement, Entry>} */
  let boxes = new Map();

  function draw() {
    const { subjects: prompt } = config.method.libraries[library.value];
    fill(asking, prompt && [prompt, subjects]);
    asking.hidden = !prompt;
    const present = presentIn(node.key)[offersCauses(library.value) ? "cause" : "deviation"];
    boxes = new Map(
      entriesOf(library.value).map((entry) => {
        const isHere = !prompt && present.has(fold(entry.text));
        return [h("input", { type: "checkbox", checked: !isHere, disabled: isHere }), entry];
      }),
    );
    const groups = [...Map.groupBy(boxes, ([, entry]) => entry.parameter)].map(([parameter, members]) =>
      h(
        "div",
        { role: "group", "aria-label": parameter, style: "break-inside:avoid;padding-bottom:0.7rem" },
        h("b", {}, parameter),
        members.map(([box, { text }]) => h("label", { style: "display:flex;flex-direction:row" }, box, text)),
      ),
    );
    fill(list, h("div", { style: "columns:19rem" }, groups));
  }

  function toggle() {
    const open = [...boxes.keys()].filter((box) => !box.disabled);
    const checked = !open.every((box) => box.checked);
    for (const box of open) box.checked = checked;
  }

  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    const chosen = [...boxes].filter(([box]) => box.checked).map(([, entry]) => entry);
    const typed = asking.hidden
      ? []
      : subjects.value
          .toWellFormed()
          .split("\n")
          .map((each) => each.trim())
          .filter(Boolean);
    const applied = typed.flatMap((subject) =>
      chosen.map((entry) => ({ ...entry, text: `${subject}: ${entry.text}`, parameter: subject })),
    );
    const steps = adding(node.key, typed.length ? applied : chosen, offersCauses(library.value));
    if (steps.length) store.edit(steps);
    dialog.close();
  };
  const actions = h(
    "div",
    { class: "actions" },
    h("button", { class: "primary" }, gettext("Add")),
    button(gettext("All or none"), toggle),
    h("small", {}, gettext("The shipped libraries are model-written: adapt them to your plant.")),
  );
  const form = h(
    "form",
    { class: "stack", onsubmit },
    h("label", {}, gettext("Library"), library),
    asking,
    list,
    actions,
  );
  draw();
  const dialog = openDialog(gettext("Add from the library"), [form], "wide");
}
