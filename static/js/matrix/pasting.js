// Taking a grid from a spreadsheet into the draft.
import { ask, toast } from "../core/dialogs.js";
import { fill, h, select } from "../core/dom.js";
import { nameOf, paint } from "../core/matrix.js";
import { fold } from "../core/text.js";
import { arranged, classNamed, guessDirections, guessShape, readHeading, trimmed } from "./pasted.js";

/** @typedef {import("./draft.js").Draft} Draft */
/** @typedef {import("./draft.js").Level} Level */
/** @typedef {import("./pasted.js").Layout} Layout */

const [FEWEST, MOST] = [2, 10];
/** @type {[keyof Layout, string][]} */
const SWITCHES = [
  ["headed", gettext("The first row and column name the levels")],
  ["transposed", gettext("Severity runs across")],
  ["worstFirst", gettext("The worst severity comes first")],
  ["likeliestFirst", gettext("The highest likelihood comes first")],
];

/**
 * A few known classes go in at the cell that has the focus. A whole matrix is shown first, as it was understood.
 * @param {Draft} draft
 * @param {string[][]} pasted
 * @param {DOMStringMap} [at] the place of that cell
 * @returns {Promise<boolean>} whether the draft changed
 */
export async function pasteMatrix(draft, pasted, at) {
  const block = trimmed(pasted);
  if (!block.length) return false;
  const [top, left] = [Number(at?.severity), Number(at?.likelihood)];
  const fits = block.length <= top + 1 && left + block[0].length <= draft.likelihoods.length;
  const isWhole = block.length === draft.severities.length && block[0].length === draft.likelihoods.length;
  if (fits && !isWhole && block.flat().every((text) => classNamed(draft.classes, text))) {
    for (const [down, row] of block.entries()) {
      for (const [across, text] of row.entries())
        draft.severities[top - down].cells.set(draft.likelihoods[left + across], classNamed(draft.classes, text));
    }
    return true;
  }
  const isSized = (/** @type {number} */ most) =>
    [block.length, block[0].length].every((n) => n >= FEWEST && n <= most);
  const found = isSized(MOST + 1) && (await confirm(draft, block));
  if (found === undefined) return false;
  const grid = found && arranged(block, found.layout);
  if (
    !found ||
    !grid ||
    ![grid.severities, grid.likelihoods].every(({ length }) => length >= FEWEST && length <= MOST)
  ) {
    toast(gettext("Nothing was pasted: a matrix has from 2 to 10 levels each way."), true);
    return false;
  }
  rescale(draft, "likelihoods", grid.likelihoods);
  rescale(draft, "severities", grid.severities);
  for (const [s, severity] of draft.severities.entries())
    severity.cells = new Map(draft.likelihoods.map((each, l) => [each, found.classes.get(grid.cells[s][l])]));
  return true;
}

/**
 * A level keeps its rows and its figures only where it is surely the same one.
 * @param {Draft} draft
 * @param {"likelihoods" | "severities"} scale
 * @param {string[]} headings
 */
function rescale(draft, scale, headings) {
  const old = draft[scale].splice(0);
  const read = headings.map(readHeading);
  const isSameSize = old.length === read.length;
  for (const [index, { code, name }] of read.entries()) {
    const named = old.find((level) => name && fold(level.name) === fold(name) && !draft[scale].includes(level));
    const inPlace = isSameSize && (code ? code === old[index].code : !name) && !draft[scale].includes(old[index]);
    const same = named ?? (inPlace ? old[index] : undefined);
    if (same) draft[scale].push(same);
    const level = same ?? draft.insert(scale, index);
    Object.assign(level, {
      code: code || (isSameSize ? old[index].code : String(index + 1)),
      name: name || level.name,
    });
  }
}

/**
 * @param {Draft} draft
 * @param {string[][]} block
 */
async function confirm(draft, block) {
  const classes = new Map(block.flat().map((text) => [text, classNamed(draft.classes, text)]));
  const indexOf = (/** @type {string} */ text) => draft.classes.indexOf(/** @type {Level} */ (classes.get(text)));
  const rankOf = (/** @type {string} */ text) => indexOf(text) + 1 || Number(text) || 0;
  let layout = guessDirections(block, guessShape(block, draft), rankOf);
  let isDirected = false;
  const [switches, meanings, preview] = ["inline", "fields", "scrolls"].map((name) => h("div", { class: name }));

  function drawPreview() {
    if (!isDirected) layout = guessDirections(block, layout, rankOf);
    for (const [index, [name]] of SWITCHES.entries()) boxes[index].checked = layout[name];
    const { severities, likelihoods, cells } = arranged(block, layout);
    const cell = (/** @type {string} */ text) => h("td", { style: paint(classes.get(text)) }, text);
    const rows = cells.map((row, s) => h("tr", {}, h("th", {}, severities[s] || s + 1), row.map(cell)));
    const corner = h("th", {}, h("small", {}, `${gettext("Severity")} ↓  ${gettext("Likelihood")} →`));
    const head = h(
      "tr",
      {},
      corner,
      likelihoods.map((text, l) => h("th", {}, text || l + 1)),
    );
    fill(preview, h("table", { class: "matrix pasted" }, head, rows.reverse()));
  }

  function drawMeanings() {
    const texts = [...new Set(arranged(block, layout).cells.flat())].filter(Boolean);
    /** @type {[string, string][]} */
    const options = [
      ["", gettext("not painted")],
      ...draft.classes.map((each, index) => /** @type {[string, string]} */ ([String(index), nameOf(each)])),
    ];
    const lists = texts
      .sort((a, b) => a.localeCompare(b, undefined, { numeric: true }))
      .map((text) => {
        const onchange = () => {
          classes.set(text, list.value ? draft.classes[Number(list.value)] : undefined);
          drawPreview();
        };
        const list = select(options, String(indexOf(text)), {
          onchange,
        });
        return h("label", {}, text, list);
      });
    fill(meanings, lists);
  }

  const boxes = SWITCHES.map(([name, label], index) => {
    const onchange = () => {
      layout = { ...layout, [name]: box.checked };
      isDirected ||= index > 1;
      drawPreview();
      drawMeanings();
    };
    const box = h("input", { type: "checkbox", onchange });
    switches.append(h("label", { class: "inline" }, box, label));
    return box;
  });
  drawPreview();
  drawMeanings();
  const advice = h("p", { class: "muted" }, gettext("The worst corner belongs at the top right."));
  const form = h("div", { class: "stack" }, switches, advice, preview, meanings);
  return (await ask(gettext("Paste a risk matrix"), form, [[gettext("Paste"), true]])) && { layout, classes };
}
