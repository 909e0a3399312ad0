// The worksheet's keys and buttons.
import { addCommands } from "../core/commands.js";
import { config } from "../core/config.js";
import { toast } from "../core/dialogs.js";
import { deleting, moving, store, updating } from "../core/store.js";
import { copying, sayWhatIsLeftOut } from "./copying.js";
import { openDiscussion, parkQuestion } from "./discussion.js";
import { addFromLibrary } from "./library.js";
import { firstColumnFor, insertingAfter, isClosed, LEVELS, levelOfColumn, PARENT_OF } from "./lines.js";
import { copyNode, deleteNode, openNewNode, openNodeDetails } from "./nodes.js";
import { opening } from "./opening.js";
import { openPicker } from "./picker.js";
import { seeing } from "./references.js";
import { openSearch } from "./search.js";
import { STAGES, words } from "./words.js";

/** @typedef {import("./lines.js").Level} Level */
/** @typedef {import("./lines.js").WorksheetLine} WorksheetLine */
/** @typedef {import("./page.js").Worksheet} Worksheet */
/** @typedef {import("../grid/types.js").Item} Item */

/** @param {Worksheet} worksheet */
function lineActions({ grid }) {
  /** The record of the cursor's column, or the nearest one above it that exists. @param {WorksheetLine} line */
  const recordAt = (line) =>
    LEVELS.slice(0, LEVELS.indexOf(levelOfColumn(grid.column)) + 1)
      .map((level) => line[level])
      .findLast(Boolean);

  return {
    /** @type {(level: Level) => (line: WorksheetLine) => void} */
    add: (level) => (here) => {
      // Enter on the last row ends on the spare line, but the team is still on the deviation above.
      const isBelow = here.isSpare && !here.isFlat && level !== "deviation";
      const line = /** @type {WorksheetLine} */ ((isBelow && grid.lines.at(-2)) || here);
      const step = line[level] && !(line.isSpare && level !== "deviation") && insertingAfter(line, level);
      if (step) store.edit([step]);
      const isUnseen = level === "deviation" && line.isFlat;
      grid.goTo(step ? step.key : line.key, isUnseen ? level : firstColumnFor(grid.columns, level));
    },

    /** To the first cause of the next deviation. @param {WorksheetLine} line */
    goOn({ keyOf }) {
      const next = grid.lines[grid.lines.findLastIndex((line) => line.keyOf.deviation === keyOf.deviation) + 1];
      if (!next) return;
      grid.goTo(next.key, firstColumnFor(grid.columns, next.deviation ? "cause" : "deviation"));
    },

    /** @param {WorksheetLine} line */
    refer(line) {
      if (line.row?.same_as) return store.edit(line.set({ same_as: null }));
      grid.goTo(line.key, "consequence");
      grid.focus();
      document.execCommand("insertText", false, seeing(""));
    },

    /** @param {WorksheetLine} line */
    close({ deviation, isSpare }) {
      if (!deviation || isSpare) return;
      if (store.records.children("cause", deviation).some((cause) => cause.text))
        return toast(gettext("This deviation has causes. Delete them first."), true);
      const closes = !deviation.no_credible_cause;
      store.edit([updating(deviation, { no_credible_cause: closes })]);
      const last = grid.lines.findLastIndex((line) => line.keyOf.deviation === deviation.key);
      if (closes && grid.lines[last + 1]?.deviation)
        grid.goTo(grid.lines[last + 1].key, firstColumnFor(grid.columns, "cause"));
    },

    /** At the end of its siblings, a cause or row goes on into the next parent. @type {(by: 1 | -1) => (line: WorksheetLine) => void} */
    move: (by) => (line) => {
      const item = recordAt(line);
      if (!item || line.gone) return;
      const steps = moving(item, by);
      const parent = /** @type {Level} */ (PARENT_OF[/** @type {Level} */ (item.$kind)]);
      if (!steps.length && item.$kind !== "deviation") {
        // Landing in a closed deviation would erase its "No credible cause".
        const open = grid.lines.filter((each) => each.key === line.key || !(each.gone || isClosed(each.deviation)));
        const parents = [...new Set(open.flatMap((each) => each[parent] ?? []))];
        const next = parents[parents.indexOf(line[parent]) + by];
        if (next) steps.push({ ...updating(item, { [parent]: next.key }), ...(by > 0 && { after: null }) });
      }
      store.edit(steps);
      grid.moved();
    },

    /** @param {WorksheetLine} line */
    duplicate(line) {
      const item = recordAt(line);
      if (!item) return;
      const steps = copying(item, item[PARENT_OF[/** @type {Level} */ (item.$kind)]]);
      store.edit([{ ...steps[0], after: item.key }, ...steps.slice(1)]);
      grid.goTo(steps[0].key ?? "");
      sayWhatIsLeftOut(item);
    },

    remove() {
      const { top, bottom, left } = grid.cursor.range();
      grid.cursor.put(top, left);
      const lines = /** @type {WorksheetLine[]} */ (grid.lines.slice(top, bottom + 1));
      const level = levelOfColumn(grid.column);
      const items = new Set(lines.flatMap((line) => (line.isSpare ? [] : (line[level] ?? []))));
      if (!items.size) return;
      const [shown, all] = [grid.lines, grid.allLines()].map((some) => some.filter((line) => items.has(line[level])));
      if (shown.length < all.length) {
        return toast(gettext("That would also delete lines that the filter hides. Show all first."), true);
      }
      store.edit([...items].map(deleting));
      toast(gettext("Deleted. Ctrl+Z brings it back."));
    },
  };
}

/** @param {Worksheet} worksheet */
export function addWorksheetCommands(worksheet) {
  const { grid, onLine } = worksheet;
  const act = lineActions(worksheet);
  /** @type {(action: (node: Item) => unknown) => () => unknown} */
  const onNode = (action) => () => opening.node && action(opening.node);
  const turn = (/** @type {number} */ by) =>
    onNode((node) => {
      const next = store.records.all("node")[node.position - 1 + by];
      if (next) opening.open(next.key);
    });
  const toColumn = (/** @type {string} */ id) => onLine((line) => grid.goTo(line.key, id));
  const stage = () => Object.keys(STAGES).find((each) => grid.column?.id.startsWith(`${each}.`)) ?? "current";
  const plus = (/** @type {string} */ noun) => ({ short: `+ ${noun}`, place: /** @type {const} */ ("bar") });

  const never = () => false;
  // Where the library offers causes, it is the usual way to add one.
  const library = Object.values(config.method.libraries).some((each) => each.offersCauses)
    ? { label: gettext("Add causes from the library"), ...plus(gettext("Library")) }
    : { label: gettext("Add deviations from the library") };
  const recording = { group: gettext("Recording"), writes: true, place: /** @type {const} */ ("menu") };
  const lines = { ...recording, group: gettext("Lines: the deviation, cause or row of the cursor's column") };
  const meeting = { group: gettext("Meeting"), place: /** @type {const} */ ("menu") };
  const nodes = { group: words.nodes, place: /** @type {const} */ ("node") };
  addCommands(
    {
      ...recording,
      keys: "Alt+C",
      label: gettext("Add a cause"),
      ...plus(gettext("Cause")),
      run: onLine(act.add("cause")),
    },
    {
      ...recording,
      keys: "Alt+Q",
      label: gettext("Add a consequence"),
      ...plus(gettext("Consequence")),
      run: onLine(act.add("row")),
    },
    { ...recording, keys: "Alt+V", label: gettext("Add a deviation"), run: onLine(act.add("deviation")) },
    {
      ...recording,
      keys: "Alt+B",
      label: gettext("Go on to the next deviation"),
      applies: never,
      run: onLine(act.goOn),
    },
    { ...recording, keys: "Alt+S", label: gettext("Add a safeguard"), applies: never, run: toColumn("safeguards") },
    {
      ...recording,
      keys: "Alt+R",
      label: gettext("Add a recommendation"),
      applies: never,
      run: toColumn("recommendations"),
    },
    { ...recording, keys: "Alt+X", label: gettext("No credible cause"), place: "bar", run: onLine(act.close) },
    {
      ...recording,
      keys: "Alt+M",
      label: gettext("Rate on the matrix"),
      run: onLine((line) => openPicker(line, stage())),
    },
    {
      ...recording,
      label: gettext("Refer to another row, or stop referring"),
      applies: () => true,
      run: onLine(act.refer),
    },
    {
      ...lines,
      keys: "Ctrl+D",
      label: gettext("Duplicate"),
      applies: () => grid.cursor.range().top === grid.cursor.range().bottom,
      run: onLine(act.duplicate),
    },
    { ...lines, keys: "Alt+ArrowUp", label: gettext("Move up"), run: onLine(act.move(-1)) },
    { ...lines, keys: "Alt+ArrowDown", label: gettext("Move down"), run: onLine(act.move(1)) },
    { ...lines, keys: "Ctrl+Delete", label: gettext("Delete"), notWhileTyping: true, run: act.remove },
    {
      ...meeting,
      keys: "Alt+H",
      label: gettext("Comments and history"),
      run: onLine((line) => line.row && openDiscussion(line)),
    },
    { ...meeting, keys: "Alt+P", label: gettext("Park a question"), writes: true, run: onLine(parkQuestion) },
    {
      ...meeting,
      keys: "Ctrl+F",
      label: gettext("Search"),
      applies: never,
      place: "bar",
      run: () => openSearch(worksheet),
    },
    { ...nodes, keys: "Alt+I", label: gettext("Node details"), run: onNode(openNodeDetails) },
    { ...nodes, keys: "Alt+PageDown", label: gettext("Next node"), run: turn(1) },
    { ...nodes, keys: "Alt+PageUp", label: gettext("Previous node"), run: turn(-1) },
    { ...nodes, writes: true, keys: "Alt+N", label: words.newNode, run: () => openNewNode(() => grid.focus()) },
    { ...nodes, writes: true, keys: "Alt+Shift+V", applies: never, run: onNode(addFromLibrary), ...library },
    { ...nodes, writes: true, label: gettext("Copy the node"), run: onNode(copyNode) },
    { ...nodes, writes: true, label: gettext("Move the node up"), run: onNode((node) => store.edit(moving(node, -1))) },
    {
      ...nodes,
      writes: true,
      label: gettext("Move the node down"),
      run: onNode((node) => store.edit(moving(node, 1))),
    },
    { ...nodes, writes: true, label: gettext("Delete the node"), run: onNode(deleteNode) },
  );
}
