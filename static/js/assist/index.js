// What saves keys in the worksheet.
import { addCommands, IS_MAC } from "../core/commands.js";
import { canEdit, config } from "../core/config.js";
import { toast } from "../core/dialogs.js";
import { numberOf } from "../core/numbering.js";
import { store } from "../core/store.js";
import { format, newKey } from "../core/text.js";
import { fillDown } from "../grid/filling.js";
import { isClosed } from "../worksheet/lines.js";
import { openAbbreviations } from "./abbreviations.js";
import { listenForDrags } from "./dragging.js";
import { Offers } from "./offers.js";
import { opposite, oppositeDeviation } from "./opposites.js";
import { TAKING_KEYS } from "./precedents.js";
import { openReplace } from "./replacing.js";
import { WritingAid } from "./writing.js";

/** @typedef {import("../worksheet/page.js").Worksheet} Worksheet */

/**
 * The cause turned round, under the opposite deviation if the node has it. What follows from it is another matter,
 * so no consequence, rating or safeguard comes along.
 * @param {Worksheet} worksheet
 * @param {import("../worksheet/lines.js").WorksheetLine} line
 */
function addOpposite(worksheet, { node, deviation, cause }) {
  const text = opposite(cause?.text ?? "");
  if (!deviation || !cause || !text) {
    return toast(gettext("This cause has no word to turn round, such as open, closed, high or low."), true);
  }
  const other = oppositeDeviation(deviation, store.records.children("deviation", node));
  const parent = other && !isClosed(other) ? other : deviation;
  const twin = store.records.children("cause", parent).find((each) => each.text === text);
  const key = twin?.key ?? newKey();
  const place = parent === deviation && { after: cause.key };
  if (!twin) store.edit([{ op: "create", kind: "cause", key, values: { deviation: parent.key, text }, ...place }]);
  worksheet.grid.goTo(key, "consequence");
  toast(
    format(gettext("%(number)s %(text)s, under “%(under)s”."), {
      number: numberOf(store.records.get("cause", key)),
      text,
      under: parent.text,
    }),
  );
}

/** @param {Worksheet} worksheet */
export function assist(worksheet) {
  const { grid, onLine } = worksheet;
  const menu = { group: gettext("Fewer keys"), place: /** @type {const} */ ("menu") };
  const filtering = { ...menu, group: gettext("Search and filter") };
  grid.scroller.before(grid.filter.element);
  addCommands(
    { ...filtering, keys: "Ctrl+Shift+L", label: gettext("Filter"), place: "bar", run: () => grid.filter.toggle() },
    {
      ...filtering,
      label: gettext("Show only lines like this cell"),
      applies: () => true,
      run: () => grid.filter.addLikeCell(),
    },
  );
  if (!canEdit || !config.user) return;
  const offers = new Offers(grid);
  const aid = new WritingAid(grid.editor);
  grid.editor.aid = aid;
  grid.editor.element.addEventListener("keydown", () => aid.load(), { once: true });
  listenForDrags(grid);
  const never = () => false;
  addCommands(
    {
      ...filtering,
      keys: IS_MAC ? "Ctrl+Shift+H" : "Ctrl+H",
      label: gettext("Find and replace"),
      applies: never,
      run: openReplace,
    },
    {
      ...menu,
      keys: TAKING_KEYS,
      label: gettext("Take what went with this cause or consequence before"),
      prepare: () => offers.chooseFirst(),
      run: () => offers.take(),
    },
    {
      ...menu,
      keys: "Alt+T",
      label: gettext("Add the opposite cause"),
      run: onLine((line) => addOpposite(worksheet, line)),
    },
    { group: menu.group, keys: "→ / End", label: gettext("Take a word of the grey text, or all of it") },
    {
      ...menu,
      keys: "Ctrl+D",
      label: gettext("Fill down"),
      isSheetKey: true,
      applies: () => grid.cursor.range().bottom > grid.cursor.range().top,
      run: () => fillDown(grid),
    },
    { ...menu, label: gettext("My abbreviations"), run: openAbbreviations },
  );
}
