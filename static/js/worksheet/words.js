// HAZOP and APR are one worksheet with two sets of words. Whole phrases, because Portuguese has genders.
import { store } from "../core/store.js";

export const isApr = store.study.method === "apr";

const hazop = {
  nodes: gettext("Nodes"),
  node: gettext("Node"),
  newNode: gettext("New node"),
  nodeDetails: gettext("Node details"),
  copyNode: gettext("Copy the node"),
  deleteNode: gettext("Delete the node"),
  nextNode: gettext("Next node"),
  previousNode: gettext("Previous node"),
  raiseNode: gettext("Move the node up"),
  lowerNode: gettext("Move the node down"),
  noNodes: gettext("Start with a node: a part of the plant with one design intent, such as a vessel or a line."),
  deviation: gettext("Deviation"),
  deviations: gettext("Deviations"),
  addDeviation: gettext("Add a deviation"),
  typeDeviation: gettext("Another deviation…"),
  fromLibrary: gettext("Add deviations from the library"),
  consequence: gettext("Consequence"),
  addConsequence: gettext("Add a consequence"),
  likelihood: gettext("Likelihood"),
  likelihoodShort: pgettext("likelihood, short", "L"),
  lines: gettext("Lines: the deviation, cause or row of the cursor's column"),
  hasCauses: gettext("This deviation has causes. Delete them first."),
  progress: gettext("%(done)s of %(total)s deviations examined"),
};

/** @type {typeof hazop} */
const apr = {
  nodes: gettext("Subsystems"),
  node: gettext("Subsystem"),
  newNode: gettext("New subsystem"),
  nodeDetails: gettext("Subsystem details"),
  copyNode: gettext("Copy the subsystem"),
  deleteNode: gettext("Delete the subsystem"),
  nextNode: gettext("Next subsystem"),
  previousNode: gettext("Previous subsystem"),
  raiseNode: gettext("Move the subsystem up"),
  lowerNode: gettext("Move the subsystem down"),
  noNodes: gettext("Start with a subsystem: a part of the plant, such as unloading or storage."),
  deviation: gettext("Hazard"),
  deviations: gettext("Hazards"),
  addDeviation: gettext("Add a hazard"),
  typeDeviation: gettext("Another hazard…"),
  fromLibrary: gettext("Add hazards from the checklist"),
  consequence: gettext("Effect"),
  addConsequence: gettext("Add an effect"),
  likelihood: gettext("Frequency category"),
  likelihoodShort: pgettext("frequency category, short", "F"),
  lines: gettext("Lines: the hazard, cause or row of the cursor's column"),
  hasCauses: gettext("This hazard has causes. Delete them first."),
  progress: gettext("%(done)s of %(total)s hazards examined"),
};

export const words = isApr ? apr : hazop;

/** @type {Record<string, string>} */
export const STAGES = {
  before: gettext("Before safeguards"),
  current: gettext("Current risk"),
  after: gettext("After recommendations"),
};
