// Giving each cell its class: choose one, then click, drag or use the keys.
import { button, h } from "../core/dom.js";
import { nameOf, paint } from "../core/matrix.js";

/** @typedef {import("./draft.js").Level} Level */

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [1, 0], ArrowDown: [-1, 0] };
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

  const { severities, likelihoods } = draft;
  let last = [0, 0];

  /** @type {(s: number, l: number) => void} */
  const show = (s, l) => {
    const [riskClass, element] = [draft.classAt(severities[s], likelihoods[l]), buttons[s][l]];
    element.textContent = riskClass ? nameOf(riskClass) : "–";
    element.style.cssText = paint(riskClass);
    element.ariaLabel = `${likelihoods[l].code} × ${severities[s].code}: ${element.textContent}`;
  };

  /** Paints the rectangle between two corners. @type {(from: number[], to: number[]) => void} */
  const dab = (from, to) => {
    if (buttons[0][0].matches(":disabled")) return;
    for (let s = Math.min(from[0], to[0]); s <= Math.max(from[0], to[0]); s += 1) {
      for (let l = Math.min(from[1], to[1]); l <= Math.max(from[1], to[1]); l += 1) {
        severities[s].cells.set(likelihoods[l], draft.classes[brush]);
        show(s, l);
      }
    }
    last = from;
    changed();
  };

  /** @type {(s: number, l: number) => HTMLElement} */
  const cell = (s, l) => {
    const press = (/** @type {MouseEvent} */ event) => dab(event.shiftKey ? last : [s, l], [s, l]);
    const drag = (/** @type {PointerEvent} */ event) => event.buttons === 1 && press(event);
    const onkeydown = (/** @type {KeyboardEvent} */ event) => {
      const [up, right] = ARROWS[event.key] ?? [];
      const radio = !event.ctrlKey && !event.metaKey && brushes[Number(event.key) - 1]?.querySelector("input");
      if (radio) {
        radio.click();
        dab([s, l], [s, l]);
      }
      if (up === undefined || !buttons[s + up]?.[l + right]) return;
      event.preventDefault();
      buttons[s + up][l + right].focus();
      if (event.shiftKey) dab([s, l], [s + up, l + right]);
    };
    const place = { "data-severity": s, "data-likelihood": l, disabled: !!draft.limits };
    return button("", press, { onpointerdown: drag, onpointerenter: drag, onkeydown, ...place });
  };
  const buttons = severities.map((_severity, s) => likelihoods.map((_likelihood, l) => cell(s, l)));
  for (const s of severities.keys()) for (const l of likelihoods.keys()) show(s, l);

  /** @type {(level: Level, from: number[], to: number[]) => HTMLElement} */
  const heading = (level, from, to) =>
    h("th", { onclick: () => dab(from, to) }, h("b", {}, level.code), " ", level.name);
  const across = draft.limits ? gettext("Occurrence") : gettext("Likelihood");
  const corner = h("th", {}, h("small", {}, `${gettext("Severity")} ↓  ${across} →`));
  const head = likelihoods.map((level, l) => heading(level, [0, l], [severities.length - 1, l]));
  const rows = severities.map((level, s) =>
    h(
      "tr",
      {},
      heading(level, [s, 0], [s, likelihoods.length - 1]),
      buttons[s].map((each) => h("td", {}, each)),
    ),
  );
  const table = h(
    "table",
    { class: draft.limits ? "matrix fmea" : "matrix" },
    h("tr", {}, corner, head),
    rows.reverse(),
  );
  if (draft.limits) return [table];
  const tips = gettext(
    "Shift+click paints a block, and a heading its whole line. Arrows move, and 1, 2, 3… paint. Ctrl+V takes a grid from a spreadsheet.",
  );
  return [
    h(
      "div",
      { class: "inline brushes" },
      h("span", { class: "muted" }, gettext("Click or drag to paint with:")),
      brushes,
    ),
    table,
    h("small", { class: "brushes" }, tips),
  ];
}
