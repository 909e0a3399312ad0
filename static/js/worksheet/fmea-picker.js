// Rating a failure mode, with the meaning of each level of its three scales in sight.
import { canEdit } from "../core/config.js";
import { h, select } from "../core/dom.js";
import { matrix, nameOf } from "../core/matrix.js";
import { format } from "../core/text.js";

const SEVERITY_THAT_NEEDS_ACTION = 9;

export function actionRule() {
  const { rpn, severity = SEVERITY_THAT_NEEDS_ACTION } = matrix().action_limits ?? {};
  const limits = { rpn, severity: Math.min(severity, SEVERITY_THAT_NEEDS_ACTION) };
  return format(gettext("Action is needed from an RPN of %(rpn)s, or a severity of %(severity)s."), limits);
}

/**
 * Arrows or digits choose, and Enter goes on. The last Enter saves.
 * @param {Record<string, any>} rating
 * @param {string} category
 * @param {(values: Record<string, any>) => void} save
 * @param {() => void} done
 */
export function fmeaScales(rating, category, save, done) {
  const { severities, likelihoods, detections = [] } = matrix();
  /** @type {[string, import("../core/matrix.js").Level[], string][]} */
  const scales = [
    [gettext("Severity"), severities, rating.severity?.[category]],
    [gettext("Occurrence"), likelihoods, rating.likelihood],
    [gettext("Detection"), detections, rating.detection],
  ];
  const lists = scales.map(([, levels, chosen]) =>
    select(
      levels.map((level) => [level.code, `${level.code} ${nameOf(level)}`]),
      chosen,
      { size: levels.length },
    ),
  );
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    const [severity, likelihood, detection] = lists.map((list) => list.value || null);
    if (canEdit) save({ severity: { [category]: severity }, likelihood, detection });
    done();
  };
  const labelled = lists.map((list, index) => {
    list.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      if (lists[index + 1]) lists[index + 1].focus();
      else onsubmit(event);
    });
    return h("label", {}, scales[index][0], list);
  });
  const actions = [canEdit && h("button", { class: "primary" }, gettext("Save")), h("small", {}, actionRule())];
  return h(
    "form",
    { class: "stack", onsubmit },
    h("div", { style: "display:grid;gap:1rem;grid-template-columns:repeat(auto-fit,minmax(17rem,1fr))" }, labelled),
    h("div", { class: "actions" }, actions),
  );
}
