// What LOPA needs to know of a safeguard, for the list of safeguards and for a scenario's layers.
import { studyUrl } from "../core/config.js";
import { h } from "../core/dom.js";
import { written } from "../core/numbers.js";
import { checkColumn, choiceColumn, numberColumn, textColumn } from "../grid/columns.js";
import { matches } from "../grid/suggestions.js";
import { libraryWord, offered, terms } from "./library.js";
import { justificationWarning } from "./results.js";

/** @typedef {import("../grid/types.js").Cell} Cell */
/** @typedef {import("../grid/types.js").Column} Column */
/** @typedef {import("../grid/types.js").Line} Line */
/** @typedef {Pick<Line, "item" | "set">} Holder */

const CRITERIA = [
  ["specific", gettext("Specific"), gettext("Specific: it is designed to stop this consequence")],
  ["independent", gettext("Independent"), gettext("Independent of the cause and of the other layers")],
  ["dependable", gettext("Dependable"), gettext("Dependable: it can be counted on to reach its PFD")],
  ["auditable", gettext("Auditable"), gettext("Auditable: it is tested, and the tests are recorded")],
];

/**
 * An entry of the library, which brings its PFD and type, or else the team's justification.
 * @param {Holder} holder
 * @returns {Cell}
 */
function sourceCell({ item, set }) {
  if (item?.pfd_linked) return { text: gettext("Linked to its verification") };
  const reference = item?.pfd_reference;
  const fromLibrary = reference?.source && reference.pfd === item?.pfd;
  const text = fromLibrary ? libraryWord(reference.name) : (item?.pfd_justification ?? "");
  return {
    text,
    title: fromLibrary ? libraryWord(reference.source) : undefined,
    hint: fromLibrary ? gettext("From the library") : undefined,
    placeholder: item?.pfd == null ? gettext("Type to search the library") : undefined,
    warning: item?.pfd != null && !fromLibrary ? justificationWarning(item, "pfd_justification") : undefined,
    suggest(typed, offer) {
      const entries = offered("layers").map((value) => ({
        text: libraryWord(value.name),
        hint: `${written(value.value)}`,
        value,
      }));
      offer(matches(entries, typed));
    },
    write(typed, chosen) {
      if (!chosen) return set({ pfd_justification: typed, pfd_reference: null });
      const { name, value: pfd, source, layer_type } = chosen.value;
      return set({
        pfd,
        pfd_reference: { name, pfd, source },
        pfd_justification: "",
        ...(layer_type && { layer_type }),
      });
    },
  };
}

/**
 * @param {(line: Line) => Holder | undefined} of
 * @param {boolean} narrow the criteria are headed by their first letters
 * @returns {Column[]}
 */
export function layerColumns(of, narrow) {
  const cell = (/** @type {Line} */ line) => {
    const holder = of(line);
    return holder ? sourceCell(holder) : {};
  };
  return [
    choiceColumn("layer_type", gettext("Type of layer"), () => terms().layerTypes, { of, width: 10 }),
    numberColumn("pfd", gettext("PFD"), { of, title: gettext("Probability of failure on demand") }),
    { id: "source", label: gettext("Source or justification"), width: 16, cell },
    ...CRITERIA.map(([member, label, title]) =>
      checkColumn("criteria", narrow ? label.slice(0, 3) : label, {
        of,
        member,
        title,
        width: narrow ? 3 : 7.8,
        group: gettext("Criteria for a layer"),
      }),
    ),
    textColumn("equipment", gettext("Relies on"), {
      of,
      width: 7,
      title: gettext("Tags of the sensors, logic and valves that it relies on. If blank, those in its text count"),
    }),
  ];
}

/** @type {Column} */
export const usageColumn = {
  id: "usage",
  label: gettext("Uses"),
  title: gettext("Where it is used, and what a bypass would cost"),
  width: 3.8,
  cell: ({ key }) => ({ view: h("a", { href: studyUrl(`safeguards/${key}/`) }, gettext("See")) }),
};
