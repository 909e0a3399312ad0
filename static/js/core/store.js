// The page's copy of the study: what the server has confirmed, with the waiting edits laid over it.
import { config, fetchJson } from "./config.js";
import { coalesced } from "./dom.js";
import { Outbox, SCOPE } from "./outbox.js";
import { Records, valueAt } from "./records.js";
import { recallAll, remember } from "./storage.js";

/** @typedef {import("./records.js").Step} Step */
/** @typedef {import("./records.js").Change} Change */
/** @typedef {import("./records.js").Item} Item */
/** @typedef {import("./outbox.js").Result} Result */
/** Typed text that the server refused. It stays until someone deals with it. @typedef {Result & {step: Step, cell: string, typed: string, label: string}} Problem */

const CHANGES_KEPT = 1000;

/** What a step writes to. @param {Step} step */
const aimOf = (step) => [step.op, step.kind, step.key, ...Object.keys(step.values ?? {})].join();

/**
 * Events: "update" (draw again), "changes" (`detail` has logged changes),
 * "posted" (`detail` is a new edit), "skipped" (it has jumped over some), "refused" (a step with no cell, unless it is `quiet`).
 */
class Store extends EventTarget {
  #confirmed = new Records(config.data.records);
  /** What the page shows. */
  records = this.#confirmed;
  /** @type {number} */
  sequence = config.data.sequence;
  /** @type {Record<string, any>} */
  notes = config.data.notes;
  /** What `reload` asks for. @type {Record<string, string>} */
  query = config.query;
  /**
   * Where the worksheet gets a node with the server away: see keeping.js.
   * @type {{isFirst: boolean, load(query: Record<string, string>): Promise<{data: any, changes: Change[]} | undefined>} | undefined}
   */
  standIn;
  /** By cell. @type {Map<string, Problem>} */
  problems = new Map(recallAll(`problem:${SCOPE}:`).map((problem) => [problem.cell, problem]));
  outbox = new Outbox({
    sequence: () => this.sequence,
    absorb: async (answer) => {
      if (!this.receive(answer.changes) || answer.reload) await this.reload();
    },
    answered: (edit, results) => this.#answered(edit, results),
    changed: () => this.#rebuild(),
  });

  /** Waiting steps by record, and the cells that they came from. @type {Map<string, Step[]>} */
  #waiting = new Map();
  /** @type {Step[] | undefined} */
  #batch;
  /** @type {Change[]} */
  #recent = [];
  /** @type {Map<string, (results: Result[]) => void>} */
  #callers = new Map();
  #loading = Promise.resolve();
  #rebuildSoon = coalesced(() => this.#rebuild(), 0);
  reloadSoon = coalesced(() => this.reload().catch(() => setTimeout(this.reloadSoon, 2000)), 200);

  start() {
    this.#rebuild();
    this.outbox.send();
  }

  get study() {
    return /** @type {RecordOf<"study">} */ (this.records.get("study", "study"));
  }

  /** @param {() => void} draw called now, and whenever anything changes */
  watch(draw) {
    this.addEventListener("update", draw);
    draw();
  }

  /** @param {(changes: Change[]) => void} listener */
  onChanges(listener) {
    this.addEventListener("changes", (event) => listener(/** @type {CustomEvent} */ (event).detail));
  }

  /**
   * Shows the steps at once, and sends them as one edit, which is one undo.
   * @param {Step[]} steps
   * @param {number} [seen] the sequence number when the typing began
   * @returns {Promise<Result[]>} each step's result; nothing inside `batch`
   */
  edit(steps, seen = this.sequence) {
    this.outbox.useKnownKeys(steps);
    for (const step of steps) {
      const refused = this.problems.get(step.note?.cell ?? "");
      if (refused && aimOf(refused.step) !== aimOf(step)) this.dismiss(refused.cell);
      this.#tryOut(step);
    }
    if (this.#batch) this.#batch.push(...steps);
    return this.#batch ? Promise.resolve([]) : this.#post(steps, seen);
  }

  /** @param {() => void} task whose calls of `edit` make one edit together */
  batch(task) {
    const steps = /** @type {Step[]} */ ([]);
    this.#batch = steps;
    try {
      task();
    } finally {
      this.#batch = undefined;
      this.#post(steps, this.sequence);
    }
  }

  /** Takes back the latest edit that has not left the browser. */
  withdraw() {
    const edit = this.outbox.withdraw();
    this.#rebuild();
    return edit;
  }

  /** @param {string} cell */
  isSaving(cell) {
    return this.#waiting.has(cell);
  }

  /**
   * Whether something typed at or under `path` is still waiting, or was refused.
   * Results that depend on it must not be shown as if they were current.
   * @param {Item} item
   * @param {string[]} [path]
   */
  isUnsettled(item, path = []) {
    const steps = [...(this.#waiting.get(`${item.$kind}:${item.key}`) ?? [])];
    for (const { step } of this.problems.values()) if (step.key === item.key) steps.push(step);
    return steps.some((step) => valueAt(step.values ?? { [step.field]: true }, path) !== undefined);
  }

  /**
   * The server is told too, since it withholds a verdict while a refused input waits.
   * @param {string} cell
   */
  dismiss(cell) {
    const step = this.problems.get(cell)?.step;
    if (!this.#forget(cell)) return;
    if (step?.op === "update" || step?.op === "create") {
      const { kind, key, values } = step;
      this.outbox.add([{ op: "discard_refused", kind, key, values, quiet: true }], this.sequence);
    }
    this.dispatchEvent(new Event("update"));
  }

  /**
   * @param {Change[]} changes
   * @returns {boolean} false if the page has to load its data again
   */
  receive(changes) {
    const fresh = changes.filter((change) => change.sequence > this.sequence);
    if (!fresh.length) return true;
    this.#recent = [...this.#recent, ...fresh].slice(-CHANGES_KEPT);
    const whole = this.#follow(fresh);
    this.#rebuildSoon();
    this.dispatchEvent(new CustomEvent("changes", { detail: fresh }));
    return whole;
  }

  /** Rejects when the server is out of reach. The page keeps what it has, or takes what the browser has kept. */
  reload() {
    // Not behind a request that a dead network may take half a minute to fail.
    const isAway = this.standIn?.isFirst || this.outbox.link === "unreachable" || document.body.dataset.live === "lost";
    if (isAway) this.#useStandIn();
    const load = async () => {
      try {
        this.#take(await fetchJson("data/", this.query), []);
        if (this.standIn) this.standIn.isFirst = false;
      } catch (error) {
        await this.#useStandIn();
        throw error;
      }
    };
    this.#loading = this.#loading.then(load, load);
    return this.#loading;
  }

  async #useStandIn() {
    const wanted = () => this.query.nodes.split(",")[0];
    if (!this.standIn || this.notes.nodes.includes(wanted())) return;
    const node = wanted();
    const found = await this.standIn.load(this.query).catch(() => undefined);
    if (found && node === wanted() && !this.notes.nodes.includes(node)) this.#take(found.data, found.changes);
  }

  /**
   * @param {{sequence: number, records: Record<string, any[]>, notes: Record<string, any>}} data
   * @param {Change[]} later
   */
  #take(data, later) {
    const skipped = data.sequence > this.sequence;
    this.#confirmed = new Records(data.records);
    this.sequence = data.sequence;
    this.notes = data.notes;
    const meanwhile = [...later, ...this.#recent].filter((change) => change.sequence > data.sequence);
    if (!this.#follow(meanwhile.sort((a, b) => a.sequence - b.sequence))) this.reloadSoon();
    this.#rebuild();
    if (skipped) this.dispatchEvent(new Event("skipped"));
  }

  /** @param {Change[]} changes */
  #follow(changes) {
    let whole = true;
    for (const change of changes) {
      if (change.sequence > this.sequence + 1) return false;
      if (change.sequence <= this.sequence) continue;
      whole = this.#confirmed.follow(change) && whole;
      this.sequence = change.sequence;
    }
    return whole;
  }

  /**
   * @param {Step[]} steps
   * @param {number} seen
   * @returns {Promise<Result[]>}
   */
  #post(steps, seen) {
    if (!steps.length) return Promise.resolve([]);
    const edit = this.outbox.add(steps, seen);
    this.dispatchEvent(new CustomEvent("posted", { detail: edit }));
    if (!isReversal(edit)) document.dispatchEvent(new Event("guideword:wrote"));
    this.dispatchEvent(new Event("update"));
    return new Promise((resolve) => this.#callers.set(edit.id, resolve));
  }

  /** @param {Step} step */
  #tryOut(step) {
    this.records.tryOut(step);
    for (const name of [`${step.kind}:${step.key}`, step.note?.cell ?? ""]) {
      if (!this.#waiting.get(name)?.push(step)) this.#waiting.set(name, [step]);
    }
    // Typing over a refused text replaces it.
    if (step.note) this.#forget(step.note.cell);
  }

  #rebuild() {
    this.records = this.#confirmed.clone();
    this.#waiting.clear();
    for (const step of this.outbox.edits.flatMap((edit) => edit.steps)) this.#tryOut(step);
    this.dispatchEvent(new Event("update"));
  }

  /**
   * @param {import("./outbox.js").Edit} edit
   * @param {Result[]} results
   */
  #answered(edit, results) {
    for (const step of edit.steps) if (step.note) this.#forget(step.note.cell);
    for (const [index, step] of edit.steps.entries()) {
      const result = results[index];
      if (result.status === "ok") continue;
      if (step.note) {
        const problem = { ...result, ...step.note, step };
        this.problems.set(problem.cell, problem);
        remember(`problem:${SCOPE}:${problem.cell}`, problem);
      } else if (!step.quiet) this.dispatchEvent(new CustomEvent("refused", { detail: result }));
    }
    this.#callers.get(edit.id)?.(results);
    this.#callers.delete(edit.id);
  }

  /** @param {string} cell */
  #forget(cell) {
    const known = this.problems.delete(cell);
    if (known) remember(`problem:${SCOPE}:${cell}`, null);
    return known;
  }
}

/** @param {import("./outbox.js").Edit} edit */
export function isReversal(edit) {
  return edit.steps.some((step) => step.op === "undo" || step.op === "redo");
}

export const store = new Store();

/**
 * @param {Item} item
 * @param {Record<string, any>} values
 * @returns {Step}
 */
export function updating(item, values) {
  return { op: "update", kind: item.$kind, key: item.key, values };
}

/**
 * @param {Item} item
 * @returns {Step}
 */
export function deleting(item) {
  return { op: "delete", kind: item.$kind, key: item.key };
}

/**
 * The step that swaps a record with its neighbour, if it has one on that side.
 * @param {Item} item
 * @param {1 | -1} by
 * @returns {Step[]}
 */
export function moving(item, by) {
  const siblings = store.records.siblings(item);
  const index = siblings.findIndex((each) => each.key === item.key);
  if (!siblings[index + by]) return [];
  return [{ ...updating(item, {}), after: siblings[by > 0 ? index + 1 : index - 2]?.key ?? null }];
}
