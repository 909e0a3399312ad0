// The columns of a scenario's initiating event. Their lines have the `scenario`.
import { returnPeriod, written, writtenInFull } from "../core/numbers.js";
import { store, updating } from "../core/store.js";
import { checkColumn, numberColumn, PENDING, textColumn } from "../grid/columns.js";
import { lineOf } from "../grid/register.js";
import { picked } from "./choosing.js";
import { libraryWord, offered, terms } from "./library.js";
import { outcomeName, walk } from "./outcomes.js";
import { justificationWarning } from "./results.js";

/** @typedef {import("../grid/types.js").Cell} Cell */
/** @typedef {import("../grid/types.js").Column} Column */
/** @typedef {import("../grid/types.js").Item} Item */
/** @typedef {import("../grid/types.js").Line} Line */

const ORIGINS = ["initiating_frequency", "initiating_event", "task", "tree", "outcome", "exposure"];

/** Each value is what to set on the scenario. */
function origins() {
  const tasks = store.records.all("human_task").map((task) => ({
    text: task.name,
    hint: `SPAR-H ${written(task.result?.frequency)}`,
    value: { task: task.key },
  }));
  const outcomes = store.records.all("event_tree").flatMap((tree) =>
    walk(tree)
      .filter((each) => each.isOutcome)
      .map(({ key, path }) => ({
        text: [tree.name, ...path].join(" › "),
        hint: String(written(tree.result?.outcomes?.[key])),
        value: { tree: tree.key, outcome: key },
      })),
  );
  const events = offered("events").map((entry) => ({
    text: libraryWord(entry.name),
    hint: `${written(entry.value)} ${terms().units[entry.unit] ?? ""}`,
    value: { initiating_event: entry.code },
  }));
  return [...tasks, ...outcomes, ...events];
}

/**
 * @param {Item} scenario
 * @returns {Cell}
 */
function originOf({ task, tree, outcome, initiating_event: event, initiating_frequency: own }) {
  const [human, branching] = [store.records.byId("human_task", task), store.records.byId("event_tree", tree)];
  if (human) return { text: human.name, hint: "SPAR-H" };
  if (branching) return { text: outcomeName(branching, outcome) };
  if (event?.unit) {
    const rate = `${written(event.rate)} ${terms().units[event.unit]}`;
    return { text: libraryWord(event.name || event.source), hint: rate, title: libraryWord(event.source) };
  }
  return { placeholder: own == null ? gettext("Library, human task or tree") : gettext("Own value") };
}

/**
 * A frequency that is typed, or else follows its source. Typing over the source replaces it.
 * @param {Item} item a scenario or a tree
 * @param {string[]} inputs the fields that it depends on
 * @returns {Cell}
 */
export function startingFrequency(item, inputs) {
  const value = item.initiating_frequency ?? item.result?.initiating_frequency;
  const write = (/** @type {string} */ text) => [updating(item, { initiating_frequency: text })];
  const waits = item.initiating_frequency == null && inputs.some((name) => store.isUnsettled(item, [name]));
  const hint = typeof value === "number" && value > 0 ? returnPeriod(value) : undefined;
  return waits
    ? { ...PENDING, write }
    : { text: String(writtenInFull(value)), shown: String(written(value)), hint, write };
}

/**
 * @param {boolean} brief leaves out of sight what the scenario's own page has room for
 * @returns {Column[]}
 */
export function initiatingColumns(brief) {
  const of = (/** @type {Line} */ line) => lineOf(line.scenario);
  const group = brief ? gettext("Initiating event") : undefined;
  const more = { of, group, hidden: brief, detail: true };
  const choices = origins();
  const question = (/** @type {Record<string, any>} */ line) => terms().exposures[line.scenario.initiating_event?.unit];
  const isOwn = (/** @type {Item} */ { initiating_frequency: own, initiating_event: event }) =>
    own != null || (event?.unit && !event.source);
  return [
    {
      id: "origin",
      label: gettext("Taken from"),
      group,
      width: brief ? 10.5 : 20,
      cell: ({ scenario }) => ({
        ...originOf(scenario),
        choices,
        write(text, chosen) {
          const values = text ? (picked(choices, text, chosen) ?? { initiating_event: text }) : undefined;
          return [updating(scenario, values ?? { initiating_event: null, task: null, tree: null })];
        },
      }),
    },
    numberColumn("exposure", gettext("How many"), {
      of: (line) => (question(line) ? of(line) : undefined),
      group,
      title: gettext("Metres of pipe, or opportunities or lifts a year"),
      width: brief ? 6.4 : 8.9,
      hidden: !store.records.all("lopa_scenario").some((scenario) => question({ scenario })),
      more: (line) => (line.scenario.exposure == null ? { warning: `${question(line)}?` } : { hint: question(line) }),
    }),
    {
      id: "initiating_frequency",
      label: gettext("Frequency"),
      group,
      width: 6.6,
      className: "number",
      cell: ({ scenario }) => startingFrequency(scenario, ORIGINS),
    },
    textColumn("initiating_justification", gettext("Justification"), {
      ...more,
      width: 20,
      more: ({ scenario }) =>
        isOwn(scenario) ? { warning: justificationWarning(scenario, "initiating_justification") } : {},
    }),
    textColumn("cause_tags", gettext("Other tags in the cause"), {
      ...more,
      width: 12,
      title: gettext("Equipment that fails with the cause, besides the tags in its text"),
    }),
    checkColumn("control_system_is_cause", gettext("Control system fails"), {
      ...more,
      width: 8.9,
      title: gettext("The control system is the cause, so only one control loop counts"),
      more: ({ scenario }) => (scenario.initiating_event?.control_system ? { checked: true, write: undefined } : {}),
    }),
  ];
}
