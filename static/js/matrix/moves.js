// Where rows go when a level that they use is renamed or removed.
import { ask } from "../core/dialogs.js";
import { h, select } from "../core/dom.js";
import { matrix, nameOf } from "../core/matrix.js";
import { format } from "../core/text.js";

/** @type {[string, import("./draft.js").Scale, string][]} */
const SCALES = [
  ["likelihood", "likelihoods", gettext("Likelihood")],
  ["severity", "severities", gettext("Severity")],
  ["category", "categories", gettext("Category")],
  ["detection", "detections", gettext("Detection")],
];
const CLEAR = "-1";

/**
 * @param {import("./draft.js").Draft} draft
 * @param {Record<string, Record<string, number>>} usage by scale and code, how many ratings have it
 * @returns {Promise<Record<string, Record<string, string | null>> | undefined>} undefined if the user gives up
 */
export async function findMoves(draft, usage) {
  /** @type {Record<string, Record<string, string | null>>} */
  const moves = {};
  /** @type {HTMLElement[]} */
  const questions = [];
  for (const [name, scale, label] of SCALES) {
    const targets = [...draft[scale], ...(name === "category" ? [{ code: "overall", name: gettext("Overall") }] : [])];
    moves[name] = {};
    const levels = matrix()[scale] ?? [];
    for (const old of levels) {
      const kept = draft[scale].find((level) => level.was === old.code);
      const count = usage[name][old.code];
      if (kept && kept.code.trim() !== old.code) moves[name][old.code] = kept.code.trim();
      if (kept || !count) continue;
      /** @type {[string, string][]} */
      const options = targets.map((level, index) => [String(index), `${level.code} ${level.name}`]);
      // A code is no guide: "I" is the least of one matrix and the worst of another.
      const named = targets.findIndex((level) => level.name && level.name === nameOf(old));
      const isNewScale =
        name !== "category" && targets.length === levels.length && draft[scale].every((level) => !level.was);
      const same = isNewScale ? levels.indexOf(old) : named;
      const note = () => {
        if (choice.value) moves[name][old.code] = targets[Number(choice.value)]?.code.trim() ?? null;
        else delete moves[name][old.code];
      };
      const choice = select(
        [["", "…"], ...options, [CLEAR, gettext("Leave them unrated")]],
        same < 0 ? "" : String(same),
        { onchange: note },
      );
      note();
      const ratings = format(ngettext("%(count)s rating", "%(count)s ratings", count), { count });
      questions.push(
        h(
          "label",
          { "data-scale": name, "data-code": old.code },
          `${label} ${old.code} ${nameOf(old)} (${ratings})`,
          choice,
        ),
      );
    }
  }
  moves.quantity = {};
  for (const old of matrix().categories.filter(({ code }) => usage.quantity[code])) {
    const index = draft.categories.findIndex((level) => level.was === old.code);
    const kept = draft.definition().categories[index];
    const isSameUnit = kept?.unit.trim() === (old.unit ?? "");
    if (kept?.limits.length && (isSameUnit || kept.code === old.code)) continue;
    moves.quantity[old.code] = null;
    const message = gettext("The quantities of %(name)s will be replaced by their severity levels.");
    questions.push(h("p", { "data-scale": "quantity", "data-code": old.code }, format(message, { name: nameOf(old) })));
  }
  const isOpen = () => questions.some(({ dataset }) => !Object.hasOwn(moves[dataset.scale ?? ""], dataset.code ?? ""));
  for (let asked = false; questions.length && (!asked || isOpen()); asked = true) {
    const reminder = asked && h("p", { class: "notice error" }, gettext("Choose a place for each of them."));
    const form = h("div", { class: "stack" }, reminder, questions);
    if (!(await ask(gettext("Where do the rows of these levels go?"), form, [[gettext("Save and recalculate"), true]])))
      return undefined;
  }
  return moves;
}
