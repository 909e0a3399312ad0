// The worksheet's keys and buttons.
import { addCommands } from "../core/commands.js";
import { toast } from "../core/dialogs.js";
import { deleting, moving, store, updating } from "../core/store.js";
import { copying, sayWhatIsLeftOut } from "./copying.js";
import { openDiscussion, parkQuestion } from "./discussion.js";
import { COLUMN_OF, insertingAfter, isClosed, LEVELS, levelOfColumn, PARENT_OF } from "./lines.js";
import { addFromLibrary, copyNode, deleteNode, openNewNode, openNodeDetails } from "./nodes.js";
import { opening } from "./opening.js";
import { openPicker } from "./picker.js";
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
    LEVELS.slice(0, LEVELS.indexOf(levelOfColumn(grid.column?.id)) + 1)
      .map((level) => line[level])
      .findLast(Boolean);

  return {
    /** @type {(level: Level) => (line: WorksheetLine) => void} */
    add: (level) => (line) => {
      const step = line[level] && insertingAfter(line, level);
      if (step) store.edit([step]);
      grid.goTo(step ? step.key : line.key, COLUMN_OF[level]);
    },

    /** @param {WorksheetLine} line */
    close({ deviation }) {
      if (!deviation) return;
      if (store.records.children("cause", deviation).some((cause) => cause.text)) return toast(words.hasCauses, true);
      const closes = !deviation.no_credible_cause;
      store.edit([updating(deviation, { no_credible_cause: closes })]);
      const last = grid.lines.findLastIndex((line) => line.keyOf.deviation === deviation.key);
      if (closes && grid.lines[last + 1]?.deviation) grid.goTo(grid.lines[last + 1].key, "cause");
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
      const level = levelOfColumn(grid.column?.id);
      const items = new Set(lines.flatMap((line) => line[level] ?? []));
      if (!items.size) return;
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

  const recording = { group: gettext("Recording"), writes: true, place: /** @type {const} */ ("menu") };
  const lines = { ...recording, group: words.lines };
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
      label: words.addConsequence,
      ...plus(words.consequence),
      run: onLine(act.add("row")),
    },
    { ...recording, keys: "Alt+V", label: words.addDeviation, run: onLine(act.add("deviation")) },
    { ...recording, keys: "Alt+S", label: gettext("Add a safeguard"), run: toColumn("safeguards") },
    { ...recording, keys: "Alt+R", label: gettext("Add a recommendation"), run: toColumn("recommendations") },
    { ...recording, keys: "Alt+X", label: gettext("No credible cause"), place: "bar", run: onLine(act.close) },
    {
      ...recording,
      keys: "Alt+M",
      label: gettext("Rate on the matrix"),
      run: onLine((line) => openPicker(line, stage())),
    },
    { ...lines, keys: "Ctrl+D", label: gettext("Duplicate"), run: onLine(act.duplicate) },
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
    { ...meeting, keys: "Ctrl+F", label: gettext("Search"), place: "bar", run: () => openSearch(worksheet) },
    { ...nodes, keys: "Alt+I", label: words.nodeDetails, run: onNode(openNodeDetails) },
    { ...nodes, keys: "Alt+PageDown", label: words.nextNode, run: turn(1) },
    { ...nodes, keys: "Alt+PageUp", label: words.previousNode, run: turn(-1) },
    { ...nodes, writes: true, keys: "Alt+N", label: words.newNode, run: () => openNewNode(() => grid.focus()) },
    { ...nodes, writes: true, label: words.fromLibrary, run: onNode(addFromLibrary) },
    { ...nodes, writes: true, label: words.copyNode, run: onNode(copyNode) },
    { ...nodes, writes: true, label: words.raiseNode, run: onNode((node) => store.edit(moving(node, -1))) },
    { ...nodes, writes: true, label: words.lowerNode, run: onNode((node) => store.edit(moving(node, 1))) },
    { ...nodes, writes: true, label: words.deleteNode, run: onNode(deleteNode) },
  );
}
