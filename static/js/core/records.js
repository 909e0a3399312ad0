// A set of a study's records, which follows logged changes and can try out steps ahead of the server.
import { config } from "./config.js";
import { fold } from "./text.js";

/**
 * A snapshot from the server, with its kind in `$kind`. Until the server has it, its `id` is its key.
 * It is never changed in place.
 * @typedef {{$kind: string, id: number | string, key: string} & Record<string, any>} Item
 */
/**
 * One entry of the change log.
 * @typedef {{sequence: number, kind: string, id: number, key: string, action: string, derived: boolean,
 *   user: string, before: any, after: any, cited: Record<string, any[]> | null}} Change
 */
/**
 * See hazop/services/steps.py. `note` stays in the browser: it says which cell the step came from.
 * @typedef {{op: string, kind?: string, key?: string, values?: Record<string, any>, after?: string | null,
 *   note?: {cell: string, typed: string, label: string}} & Record<string, any>} Step
 */

/**
 * A JSON merge patch.
 * @param {any} target
 * @param {any} patch
 * @returns {any}
 */
export function merge(target, patch) {
  if (patch === null || typeof patch !== "object" || Array.isArray(patch)) return patch;
  const merged = Object.entries(patch).map(([name, value]) => [name, merge(valueAt(target, [name]), value)]);
  const entries = Object.entries({ ...target, ...Object.fromEntries(merged) });
  return Object.fromEntries(entries.filter(([, value]) => value !== null));
}

/**
 * @param {any} values
 * @param {string[]} path
 */
export function valueAt(values, path) {
  return path.reduce((inner, name) => (inner != null && Object.hasOwn(inner, name) ? inner[name] : undefined), values);
}

/**
 * @param {string[]} path
 * @param {any} value
 * @returns {Record<string, any>}
 */
export function nested(path, value) {
  return path.reduceRight((inner, name) => ({ [name]: inner }), value);
}

/** @type {WeakMap<Item, string>} */
const foldedTexts = new WeakMap();

/** @param {Item} item */
function foldedText(item) {
  if (!foldedTexts.has(item)) foldedTexts.set(item, fold(item.text ?? ""));
  return foldedTexts.get(item);
}

/** @param {Item} item */
const rank = (item) => item.position ?? (typeof item.id === "number" ? item.id : 2 ** 53);

export class Records {
  /** By kind, then by id. @type {Map<string, Map<Id, Item>>} */
  #items = new Map();
  /** By kind, field and value, made when first asked for. @type {Map<string, Map<string, Map<any, Item[]>>>} */
  #indexes = new Map();

  /** @param {Record<string, any[]>} [snapshots] */
  constructor(snapshots = {}) {
    for (const [kind, list] of Object.entries(snapshots)) for (const each of list) this.#put({ ...each, $kind: kind });
  }

  clone() {
    const copy = new Records();
    for (const [kind, items] of this.#items) copy.#items.set(kind, new Map(items));
    return copy;
  }

  /**
   * In order of position, or else of creation.
   * @template {string} K
   * @param {K} kind
   */
  all(kind) {
    return this.where(kind, "$kind", kind);
  }

  /**
   * @template {string} K
   * @param {K} kind
   * @param {string | null | undefined} key
   * @returns {RecordOf<K> | undefined}
   */
  get(kind, key) {
    return this.where(kind, "key", key)[0];
  }

  /**
   * @template {string} K
   * @param {K} kind
   * @param {Id | null | undefined} id
   */
  byId(kind, id) {
    return /** @type {RecordOf<K> | undefined} */ (this.#items.get(kind)?.get(id ?? ""));
  }

  /**
   * The list is never changed afterwards.
   * @template {string} K
   * @param {K} kind
   * @param {string} field
   * @param {any} value
   * @returns {RecordOf<K>[]}
   */
  where(kind, field, value) {
    const indexes = this.#indexes.get(kind) ?? new Map();
    this.#indexes.set(kind, indexes);
    if (!indexes.has(field)) {
      const index = new Map();
      for (const item of [...(this.#items.get(kind)?.values() ?? [])].sort((a, b) => rank(a) - rank(b))) {
        if (!index.get(item[field])?.push(item)) index.set(item[field], [item]);
      }
      indexes.set(field, index);
    }
    return indexes.get(field).get(value) ?? [];
  }

  /**
   * @template {string} K
   * @param {K} kind
   * @param {Item | undefined} parent
   */
  children(kind, parent) {
    return parent ? this.where(kind, config.kinds[kind].parent, parent.id) : [];
  }

  /**
   * The record itself is among them.
   * @param {Item} item
   */
  siblings(item) {
    const { parent } = config.kinds[item.$kind];
    return parent ? this.where(item.$kind, parent, item[parent]) : this.all(item.$kind);
  }

  /**
   * @param {Item | undefined} item
   * @param {string} field a link field
   * @returns {Item[]}
   */
  linked(item, field) {
    const ids = item?.[field] ?? [];
    return ids.flatMap((/** @type {number} */ id) => this.byId(config.kinds[item?.$kind ?? ""].links[field], id) ?? []);
  }

  /**
   * @param {Change} change
   * @returns {boolean} false when it brings in a record that this set never had
   */
  follow(change) {
    const kind = config.kinds[change.kind];
    if (!kind) return true;
    for (const [field, snapshots] of Object.entries(change.cited ?? {})) {
      for (const each of snapshots) {
        if (!this.byId(kind.links[field], each.id)) this.#put({ ...each, $kind: kind.links[field] });
      }
    }
    const old = this.byId(change.kind, change.id);
    if (change.action === "update" && !old) return !(kind.parent in change.after);
    if (change.action === "delete" && !old) return true;
    const identity = { $kind: change.kind, id: change.id, key: change.key };
    this.#replace(old, change.action === "delete" ? undefined : { ...old, ...change.after, ...identity });
    return true;
  }

  /**
   * Does what the server is expected to do. Trying a step that has already arrived changes nothing.
   * @param {Step} step
   */
  tryOut(step) {
    const old = this.get(step.kind ?? "", step.key);
    if (step.op === "create" && !old) {
      this.#replace(undefined, this.#edited({ $kind: step.kind ?? "", id: step.key ?? "", key: step.key ?? "" }, step));
    }
    if (!old) return;
    if (step.op === "update" && old.$kind !== "study") this.#replace(old, this.#edited(old, step));
    // The matrix is shown only once the server has accepted it.
    else if (step.op === "update" && !step.values?.matrix_definition) this.#put(this.#edited(old, step));
    else if (step.op === "delete") this.#replace(old, undefined);
    else if (step.op === "cite" || step.op === "uncite") this.#relink(old, step);
  }

  /**
   * @param {Item} old
   * @param {Step} step
   * @returns {Item}
   */
  #edited(old, step) {
    const { references, links, parent, ordered } = config.kinds[old.$kind];
    const idOf = (/** @type {string} */ kind, /** @type {any} */ key) => this.get(kind, key)?.id ?? key;
    const item = { ...old };
    for (const [name, value] of Object.entries(step.values ?? {})) {
      if (name in references) item[name] = idOf(references[name], value);
      else if (name in links) item[name] = value.map((/** @type {string} */ key) => idOf(links[name], key));
      else item[name] = merge(old[name], value);
    }
    if (ordered && ("after" in step || !old.position || item[parent] !== old[parent])) {
      const others = this.siblings(item).filter((each) => each.key !== item.key);
      const anchor = others.findIndex((each) => each.key === step.after);
      item.position = step.after === null ? 1 : (anchor < 0 ? others.length : anchor + 1) + 1;
    }
    return item;
  }

  /**
   * @param {Item} owner
   * @param {Step} step
   */
  #relink(owner, step) {
    const kind = config.kinds[owner.$kind].links[step.field];
    const ids = owner[step.field] ?? [];
    /** @type {Item | undefined} */
    let target = this.get(kind, step.target);
    if (step.op === "uncite") {
      this.#put({ ...owner, [step.field]: ids.filter((/** @type {number} */ id) => id !== target?.id) });
      return;
    }
    const text = fold(step.text ?? "");
    target ??= this.all(kind).find((each) => foldedText(each) === text);
    target ??= this.#put({ $kind: kind, id: step.target, key: step.target, text: step.text });
    const [replaced, added] = [this.get(kind, step.replaces)?.id, target.id];
    if (replaced === added && text && fold(target.text ?? "") === text) this.#put({ ...target, text: step.text });
    const linked = [...ids.map((/** @type {number} */ id) => (id === replaced ? added : id)), added];
    this.#put({ ...owner, [step.field]: [...new Set(linked)] });
  }

  /**
   * Keeps positions dense by the rule of hazop/services/ordering.py.
   * @param {Item | undefined} old
   * @param {Item | undefined} item
   */
  #replace(old, item) {
    const { parent, ordered } = config.kinds[(old ?? item)?.$kind ?? ""];
    const moves = ordered && !(old && item && old.position === item.position && old[parent] === item[parent]);
    if (old && (moves || !item)) {
      this.#items.get(old.$kind)?.delete(old.id);
      this.#reindex(old, undefined);
    }
    if (old && moves) this.#shift(old, old.position + 1, -1);
    if (item && moves) this.#shift(item, item.position, 1);
    if (item) this.#put(item);
  }

  /**
   * @param {Item} item
   * @param {number} from
   * @param {number} by
   */
  #shift(item, from, by) {
    for (const each of this.siblings(item)) {
      if (each.position >= from) this.#put({ ...each, position: each.position + by });
    }
  }

  /** @param {Item} item */
  #put(item) {
    const items = this.#items.get(item.$kind) ?? new Map();
    this.#reindex(items.get(item.id), item);
    this.#items.set(item.$kind, items.set(item.id, item));
    return item;
  }

  /**
   * Sorting a kind again for each step would make a long paste quadratic.
   * @param {Item | undefined} old
   * @param {Item | undefined} item
   */
  #reindex(old, item) {
    for (const [field, index] of this.#indexes.get((old ?? item)?.$kind ?? "") ?? []) {
      if (old) {
        const list = [...(index.get(old[field]) ?? [])];
        const staysPut = item && old[field] === item[field] && rank(old) === rank(item);
        list.splice(list.indexOf(old), 1, ...(staysPut ? [item] : []));
        index.set(old[field], list);
        if (staysPut) continue;
      }
      if (item) {
        const list = [...(index.get(item[field]) ?? [])];
        list.splice(list.findLastIndex((each) => rank(each) <= rank(item)) + 1, 0, item);
        index.set(item[field], list);
      }
    }
  }
}
