// A line that goes from under the cursor stays in the sheet. Otherwise the next line would slide under the typing.
import { toast } from "../core/dialogs.js";
import { store } from "../core/store.js";

/** @typedef {import("./grid.js").Grid} Grid */
/** @typedef {import("./types.js").Line} Line */

const REMOVE_NOTHING = ["create", "update", "cite"];

/** @param {Line} line */
const recordsOf = (line) => line.restsOn ?? (line.item ? [line.item] : []);

/** @param {Line} line */
const isDeleted = (line) => recordsOf(line).some((item) => !store.records.get(item.$kind, item.key));

const waitingSteps = () => store.outbox.edits.flatMap((edit) => edit.steps);

/** @param {Line} line */
function holdsTyping(line) {
  const cells = [...store.problems.keys(), ...waitingSteps().flatMap((step) => step.note?.cell ?? [])];
  return cells.some((cell) => cell.startsWith(`${line.key}/`));
}

export class Holding {
  /** Whether someone has worked in the sheet. One that is only watched just follows the study. */
  isInUse = false;
  #heard = store.sequence;
  /** The keys of the cursor's line that the log says were deleted. @type {Set<string>} */
  #deleted = new Set();
  #wasOwnDoing = false;

  /** @param {Grid} grid */
  constructor(grid) {
    this.grid = grid;
    store.onChanges((changes) => {
      this.#heard = store.sequence;
      const keys = grid.line ? recordsOf(grid.line).map((item) => item.key) : [];
      for (const { action, key } of changes.filter((change) => keys.includes(change.key))) {
        this.#deleted[action === "delete" ? "add" : "delete"](key);
      }
    });
  }

  /** Whether a deleted line is no longer needed. */
  get isStale() {
    return this.grid.lines.some((line) => line.gone && !this.#stays(line));
  }

  /** @param {Line[]} lines as the sheet now gives them. Those that stay are put back among them. */
  putBack(lines) {
    const { grid } = this;
    const current = grid.line;
    const byOthers = this.#isOthersDoing(current);
    const typedIn = grid.editor.editing?.target.line.key;
    const wanted = grid.lines.filter((line) => line.gone || line === current || line.key === typedIn);
    for (const line of wanted.filter((each) => !lines.some(({ key }) => key === each.key))) {
      const goes = !line.gone && line === current && byOthers && isDeleted(line);
      if (!goes && line.key !== typedIn && !(line.gone && this.#stays(line))) continue;
      if (goes) toast(gettext("Someone has just deleted this line. What you type in it is kept, but not saved."), true);
      const above = grid.lines.slice(0, grid.lines.indexOf(line)).map(({ key }) => key);
      const index = lines.findLastIndex(({ key }) => above.includes(key)) + 1;
      lines.splice(index, 0, goes ? { ...line, gone: true } : line);
    }
    return lines;
  }

  /** Forgets the deleted lines, when the sheet turns to something else. */
  release() {
    for (const line of this.grid.lines) if (line.gone) line.isReleased = true;
  }

  /** @param {Line} line */
  #stays(line) {
    return !line.isReleased && (line === this.grid.line || holdsTyping(line));
  }

  /**
   * What one's own edit removes may go only when its answer has come, so the last reading counts too.
   * @param {Line | undefined} line
   */
  #isOthersDoing(line) {
    const keys = line ? recordsOf(line).map((item) => item.key) : [];
    const isOwn = waitingSteps().some(({ op, key = "" }) =>
      op === "delete" ? keys.includes(key) : !REMOVE_NOTHING.includes(op),
    );
    // A page that was away gets the study as it stands, with no word of what went.
    const wasAway = store.sequence > this.#heard;
    const isOthers = (wasAway || keys.some((key) => this.#deleted.has(key))) && !isOwn && !this.#wasOwnDoing;
    [this.#heard, this.#wasOwnDoing] = [store.sequence, isOwn];
    return isOthers && this.isInUse && this.grid.editable;
  }
}
