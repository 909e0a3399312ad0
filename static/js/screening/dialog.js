// FURIA on one row: only the fields that its accident needs, beside the result and the rules that fired.
import { canEdit, studyUrl } from "../core/config.js";
import { openDialog, toast } from "../core/dialogs.js";
import { button, fill, h, select } from "../core/dom.js";
import { saveFields, showFields } from "../core/fields.js";
import { written } from "../core/numbers.js";
import { deleting, store, updating } from "../core/store.js";
import { fold, format, newKey } from "../core/text.js";
import { identify } from "./library.js";
import { ACCIDENTS, identityOf, LABELS, PROPERTIES, sourceOf } from "./words.js";

/** @typedef {import("../core/records.js").Item} Item */

/**
 * @param {Item | undefined} row
 * @returns {Item | undefined}
 */
export function screeningOf(row) {
  return store.records.children("screening", row)[0];
}

/**
 * The stored result is not current while anything that it reads is waiting or was refused.
 * @param {Item} row
 * @param {Item} screening
 */
export function isPending(row, screening) {
  const substance = store.records.byId("substance", screening.substance);
  return (
    !screening.result?.missing ||
    store.isUnsettled(screening) ||
    (!!substance && store.isUnsettled(substance)) ||
    (screening.frequency == null && store.isUnsettled(row, ["ratings", "current", "frequency"]))
  );
}

/**
 * @param {Item} row
 * @param {string} accident
 * @returns {import("../core/records.js").Step}
 */
function choosing(row, accident) {
  const screening = screeningOf(row);
  if (screening) return updating(screening, { accident });
  return { op: "create", kind: "screening", key: newKey(), values: { row: row.key, accident } };
}

class ScreeningForm {
  #accident = select([["", gettext("Not screened")], ...Object.entries(ACCIDENTS).map(accidentOption)], "", {
    name: "accident",
    disabled: !canEdit,
    onchange: () => this.row && store.edit([choosing(this.row, this.#accident.value)]),
  });
  #known = h("datalist", { id: "substances" });
  #substance = h("input", {
    name: "substance",
    list: "substances",
    autocomplete: "off",
    maxlength: 200,
    readonly: !canEdit,
    placeholder: gettext("Type a name or a CAS number"),
    oninput: () => Object.assign(this.#substance.dataset, { typing: "yes" }),
    onchange: () => this.#chooseSubstance(this.#substance.value.trim()),
  });
  #fields = Object.fromEntries(Object.keys(LABELS).map((name) => [name, this.#field(name)]));
  #result = h("div", { class: "stack", "aria-live": "polite" });
  #removal = button(gettext("Remove the screening"), () => this.#remove(), { class: "quiet" });
  #shownResult = "";
  #searching = false;

  element = h(
    "div",
    { class: "sides" },
    h(
      "div",
      { class: "fields" },
      h("label", { class: "whole" }, gettext("Accident"), this.#accident),
      Object.values(this.#fields).map(({ box }) => box),
      this.#known,
      h(
        "div",
        { class: "actions whole" },
        h("form", { method: "dialog" }, h("button", { class: "primary" }, gettext("Close"))),
        this.#removal,
      ),
    ),
    this.#result,
  );

  /** @param {string} rowKey */
  constructor(rowKey) {
    this.rowKey = rowKey;
  }

  get row() {
    return store.records.get("row", this.rowKey);
  }

  draw() {
    const { row } = this;
    const screening = screeningOf(row);
    const substance = store.records.byId("substance", screening?.substance);
    const needs = ACCIDENTS[screening?.accident]?.needs ?? [];
    this.#accident.value = screening?.accident ?? "";
    this.#accident.options[0].disabled = !!screening;
    this.#removal.hidden = !screening || !canEdit;
    for (const [name, { box, input, note }] of Object.entries(this.#fields)) {
      const holder = PROPERTIES.includes(name) ? substance : screening;
      box.hidden = !holder || !needs.includes(name);
      if (name !== "substance") Object.assign(input.dataset, { key: holder?.key ?? "" });
      if (PROPERTIES.includes(name)) note.textContent = sourceOf(substance, name);
    }
    this.#drawFrequency(row, screening);
    this.#drawSubstance(substance);
    showFields();
    this.#drawResult(row, screening);
  }

  /** The first field that still needs a value. */
  focus() {
    const shown = Object.values(this.#fields).filter(({ box }) => !box.hidden);
    const empty = shown.find(({ input }) => !input.value && (input === this.#substance || !input.placeholder));
    (empty?.input ?? this.#accident).focus();
  }

  #remove() {
    const screening = screeningOf(this.row);
    if (screening) store.edit([deleting(screening)]);
    this.element.closest("dialog")?.close();
    toast(gettext("Deleted. Ctrl+Z brings it back."));
  }

  /** @param {string} name */
  #field(name) {
    const kind = PROPERTIES.includes(name) ? "substance" : "screening";
    const bound = { name, autocomplete: "off", "data-kind": kind, "data-field": name };
    const input = name === "substance" ? this.#substance : h("input", bound);
    const note = h("small");
    return {
      input,
      note,
      box: h("div", { class: name === "substance" && "whole" }, h("label", {}, LABELS[name], input), note),
    };
  }

  /**
   * @param {Item | undefined} row
   * @param {Item | undefined} screening
   */
  #drawFrequency(row, screening) {
    const { input, note } = this.#fields.frequency;
    const frequency = written(row?.ratings?.current?.frequency);
    input.placeholder = frequency;
    const words = screening?.frequency == null ? gettext("From the row") : gettext("The row has %(frequency)s");
    note.textContent = frequency && format(words, { frequency });
  }

  /** @param {Item | undefined} substance */
  #drawSubstance(substance) {
    const names = store.records.all("substance").map((each) => each.name);
    if (this.#known.dataset.names !== names.join())
      fill(
        this.#known,
        names.map((value) => h("option", { value })),
      );
    this.#known.dataset.names = names.join();
    if (!this.#substance.dataset.typing) this.#substance.value = substance?.name ?? "";
    const shared = substance && gettext("Its properties are shared by all the study's scenarios.");
    const about = [identityOf(substance), substance?.cas && `CAS ${substance.cas}`, shared].filter(Boolean).join(" · ");
    this.#fields.substance.note.textContent = this.#searching ? gettext("Searching…") : about;
  }

  /** @param {string} text */
  async #chooseSubstance(text) {
    const known = (/** @type {string} */ wanted) =>
      store.records.all("substance").find((each) => wanted && [fold(each.name), each.cas].includes(fold(wanted)));
    this.#searching = !!text && !known(text);
    this.draw();
    const found = this.#searching ? await identify(text) : undefined;
    const existing = known(text) ?? known(found?.cas ?? "");
    const key = existing?.key ?? (found ? newKey() : null);
    const screening = screeningOf(this.row);
    this.#searching = false;
    delete this.#substance.dataset.typing;
    if (screening && (key || !text)) {
      const creation = found && !existing ? [{ op: "create", kind: "substance", key: key ?? "", values: found }] : [];
      store.edit([...creation, updating(screening, { substance: key })]);
    }
    this.draw();
  }

  /**
   * @param {Item | undefined} row
   * @param {Item | undefined} screening
   */
  async #drawResult(row, screening) {
    const settled = row && screening && !this.#searching && !isPending(row, screening);
    const wanted = settled ? JSON.stringify([screening.accident, screening.result]) : String(!!screening);
    if (wanted === this.#shownResult) return;
    this.#shownResult = wanted;
    const say = (/** @type {string} */ text) => fill(this.#result, h("p", { class: "muted" }, text));
    if (!screening) return say(gettext("Choose the accident. FURIA then asks only for what that accident needs."));
    say(settled ? gettext("Loading…") : gettext("Worked out once the edit is saved"));
    if (!settled) return;
    const html = await fetch(studyUrl(`furia/results/${screening.key}/`), { headers: { "HX-Request": "true" } })
      .then((response) => (response.ok ? response.text() : ""))
      .catch(() => "");
    if (wanted !== this.#shownResult) return;
    if (html) this.#result.innerHTML = html;
    else say(gettext("The server is out of reach."));
  }
}

/**
 * @param {[string, {name: string}]} entry
 * @returns {[string, string]}
 */
function accidentOption([code, { name }]) {
  return [code, name];
}

/**
 * Enter goes on to the next field, as it goes on to the next cell in a sheet.
 * @param {KeyboardEvent} event
 */
function stepOn(event) {
  const field = event.target;
  if (event.key !== "Enter" || event.isComposing || !(field instanceof HTMLInputElement)) return;
  event.preventDefault();
  const stops = /** @type {HTMLElement[]} */ ([
    ...(field.closest("dialog")?.querySelectorAll("input, button.primary") ?? []),
  ]);
  const shown = stops.filter((each) => each.checkVisibility());
  shown[shown.indexOf(field) + 1]?.focus();
}

/**
 * @param {Item} row
 * @param {string} number
 */
export function openScreening(row, number) {
  const form = new ScreeningForm(row.key);
  const title = [`FURIA ${number}`, row.consequence?.slice(0, 120)].filter(Boolean).join(" · ");
  const dialog = openDialog(title, [form.element], "furia");
  const draw = () => form.draw();
  store.watch(draw);
  form.focus();
  dialog.addEventListener("keydown", stepOn);
  dialog.addEventListener("close", () => {
    saveFields();
    store.removeEventListener("update", draw);
  });
}
