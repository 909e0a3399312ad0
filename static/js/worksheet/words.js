// Words that other pages share with the worksheet. The catalogue puts them in the words of the study's method.
import { builtInColumn, studyForm } from "../core/study-form.js";

export const words = {
  nodes: gettext("Nodes"),
  node: gettext("Node"),
  newNode: gettext("New node"),
  get consequence() {
    return builtInColumn("consequence")?.label ?? "";
  },
  get likelihood() {
    return builtInColumn("current.likelihood")?.title ?? "";
  },
  get likelihoodShort() {
    return builtInColumn("current.likelihood")?.label ?? "";
  },
};

/** The names of the stages, which the form may change. @type {Record<string, string>} */
export const STAGES = {};
for (const stage of ["before", "current", "after"]) {
  Object.defineProperty(STAGES, stage, { enumerable: true, get: () => studyForm().stages[stage] });
}
