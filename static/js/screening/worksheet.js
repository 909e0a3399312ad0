// The FURIA column of the worksheet, for a method that screens.
import { addCommands } from "../core/commands.js";
import { canEdit, config } from "../core/config.js";
import { toast } from "../core/dialogs.js";
import { h } from "../core/dom.js";
import { store } from "../core/store.js";
import { format } from "../core/text.js";
import { PENDING } from "../grid/columns.js";
import { isPending, openScreening, screeningOf } from "./dialog.js";
import { ACCIDENTS, BANDS, LABELS, shownRisk } from "./words.js";

/** @typedef {import("../grid/types.js").Line} Line */

/** @param {string[]} names of inputs, which are shown without their units */
function listed(names) {
  return names.map((name) => LABELS[name].split(",")[0]).join(", ");
}

/**
 * @param {Line} line
 * @returns {import("../grid/types.js").Cell}
 */
function verdict({ row }) {
  if (row?.same_as) return {};
  const screening = screeningOf(row);
  if (!screening) return row && canEdit ? { placeholder: "+", title: gettext("Screen with FURIA") } : {};
  const hint = ACCIDENTS[screening.accident]?.name;
  if (isPending(row, screening)) return { ...PENDING, hint };
  const { risk, band, missing, held, cautions } = screening.result;
  if (!band) {
    const warning = format(gettext("Missing: %(inputs)s"), { inputs: listed(missing) });
    const why = cautions.includes("renamed") ? `${gettext("Substance renamed")}. ` : "";
    return { text: gettext("Incomplete"), hint, warning: why + warning };
  }
  const beyond = listed(held.map((/** @type {{name: string}} */ each) => each.name));
  const warnings = [
    beyond && format(gettext("Held at the end of its range: %(inputs)s"), { inputs: beyond }),
    cautions.includes("population_close") && gettext("People are close"),
    cautions.includes("not_monotonic") && gettext("Rules out of order"),
  ];
  const text = `${shownRisk(risk)} ${BANDS[band]}`;
  return {
    text,
    view: h("span", { class: `chip band ${band}` }, text),
    hint,
    warning: warnings.filter(Boolean).join(" · "),
  };
}

/** @param {import("../worksheet/page.js").Worksheet} worksheet */
export default function extend(worksheet) {
  if (!config.method.screens) return;
  document.head.append(h("link", { rel: "stylesheet", href: new URL("../../css/screening.css", import.meta.url) }));
  const open = (/** @type {Line} */ { row, number }) =>
    row && !row.same_as && (canEdit || screeningOf(row)) && openScreening(row, number);
  const cell = (/** @type {Line} */ line) => ({ ...verdict(line), activate: line.row && (() => open(line)) });
  // A study that does not use FURIA gives it little room.
  const width = () => (store.records.all("screening").length ? 7.6 : 3.8);
  worksheet.addColumns(() => [{ id: "furia", label: "FURIA", width: width(), cell }]);
  addCommands({
    group: "FURIA",
    keys: "Alt+Y",
    label: gettext("Screen with FURIA"),
    place: "menu",
    run: worksheet.onLine((line) => (line.row ? open(line) : toast(gettext("Type the consequence first.")))),
  });
}
