// Giving each cell its class: choose one, then click or drag.
import { button, h } from "../core/dom.js";
import { nameOf, paint } from "../core/matrix.js";

/** @typedef {import("./draft.js").Level} Level */

let brush = 0;

/**
 * @param {import("./draft.js").Draft} draft
 * @param {() => void} changed
 */
export function painting(draft, changed) {
  brush = Math.min(brush, draft.classes.length - 1);
  const brushes = draft.classes.map((riskClass, index) => {
    const onchange = () => {
      brush = index;
    };
    const radio = h("input", { type: "radio", name: "brush", checked: index === brush, onchange });
    return h("label", {}, radio, h("span", { class: "chip", style: paint(riskClass) }, nameOf(riskClass)));
  });

  /** @type {(severity: Level, likelihood: Level) => HTMLElement} */
  const cell = (severity, likelihood) => {
    const show = () => {
      const riskClass = draft.classAt(severity, likelihood);
      element.textContent = riskClass ? nameOf(riskClass) : "–";
      element.style.cssText = paint(riskClass);
      element.ariaLabel = `${likelihood.code} × ${severity.code}: ${element.textContent}`;
    };
    const dab = () => {
      if (element.matches(":disabled")) return;
      severity.cells.set(likelihood, draft.classes[brush]);
      show();
      changed();
    };
    const drag = (/** @type {PointerEvent} */ event) => event.buttons === 1 && dab();
    const element = button("", dab, { onpointerdown: drag, onpointerenter: drag });
    show();
    return h("td", {}, element);
  };

  const heading = (/** @type {Level} */ level) => h("th", {}, h("b", {}, level.code), " ", level.name);
  const corner = h("th", {}, h("small", {}, `${gettext("Severity")} ↓  ${gettext("Likelihood")} →`));
  const rows = draft.severities.map((each) =>
    h("tr", {}, heading(each), ...draft.likelihoods.map((level) => cell(each, level))),
  );
  return [
    h(
      "div",
      { class: "inline brushes" },
      h("span", { class: "muted" }, gettext("Click or drag to paint with:")),
      brushes,
    ),
    h("table", { class: "matrix" }, h("tr", {}, corner, draft.likelihoods.map(heading)), rows.reverse()),
  ];
}
