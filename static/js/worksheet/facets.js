// What the worksheet can be filtered by, besides its columns.
import { config } from "../core/config.js";
import { levelOf, matrix, nameOf } from "../core/matrix.js";
import { store } from "../core/store.js";
import { isClosed } from "./lines.js";
import { referredTo } from "./references.js";

/** @typedef {import("../grid/types.js").Line} Line */

const TAG = /\b\d*[A-Z]{1,5}-\d+[A-Z]?(?:-\d+[A-Z]?)*\b/g;

/** @param {Line} line */
function texts({ deviation, cause, row }) {
  const cited = ["safeguards", "recommendations"].flatMap((field) => store.records.linked(row, field));
  const own = [deviation?.text, cause?.text, row?.consequence, row?.detection, row?.notes];
  return [...own, ...cited.flatMap(({ text, tag, equipment }) => [text, tag, equipment])].filter(Boolean);
}

/**
 * Case and separators do not matter. It errs towards showing: LT-101 finds 21LT-101 and LT-101A, but not LT-1010.
 * @param {string} typed
 * @returns {(text: string) => boolean}
 */
export function namingTag(typed) {
  const parts = typed.match(/\p{L}+|\d+/gu) ?? [];
  const hasSuffix = parts.length > 2 && /^\p{L}$/u.test(parts.at(-1) ?? "");
  const suffix = hasSuffix ? `(?:(?:[A-Z]/)*${parts.pop()}|(?![A-Z]))` : "(?!\\d)";
  const pattern = new RegExp(`(?<!\\p{L})${parts.join("[\\s\\p{Pd}_.]?")}${hasSuffix ? "(?!\\d)" : ""}${suffix}`, "iu");
  return (text) => pattern.test(text);
}

/** @returns {import("../grid/types.js").Facet[]} */
export function worksheetFacets() {
  const [open, examined, closed] = [pgettext("deviation", "Open"), gettext("Examined"), gettext("No credible cause")];
  const [unrated, classes] = [gettext("Not rated"), matrix().classes];
  /** @type {Map<string, string>} */
  const statuses = new Map(config.actionStatuses);
  return [
    {
      id: "$class",
      label: gettext("Risk class"),
      known: [...classes.map(nameOf), unrated],
      values({ row }) {
        const { current, before } = (row && referredTo(row)?.ratings) ?? {};
        const riskClass = levelOf(classes, (current ?? before)?.risk);
        return row ? [riskClass ? nameOf(riskClass) : unrated] : [];
      },
    },
    {
      id: "$tag",
      label: gettext("Tag, anywhere in the line"),
      values: texts,
      offered: (line) => texts(line).flatMap((text) => text.match(TAG) ?? []),
      matching: namingTag,
    },
    {
      id: "$status",
      label: gettext("Status of the deviation"),
      known: [open, examined, closed],
      values: ({ deviation }) => [isClosed(deviation) ? closed : deviation?.status === "examined" ? examined : open],
    },
    {
      id: "$action",
      label: gettext("Status of a recommendation"),
      known: [...statuses.values()],
      values: ({ row }) =>
        store.records.linked(row, "recommendations").map(({ status }) => statuses.get(status ?? "open") ?? ""),
    },
  ];
}
