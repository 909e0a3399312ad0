// Edits wait here, and in localStorage, until the server has answered for them. They go in order.
import { config, csrfHeader, studyUrl } from "./config.js";
import { h } from "./dom.js";
import { forThisTab, recallAll, remember } from "./storage.js";
import { newKey } from "./text.js";

/** @typedef {import("./records.js").Step} Step */
/** @typedef {{id: string, client: string, page?: string, seen: number, order: number, steps: Step[], tried?: boolean}} Edit */
/** @typedef {{status: string, message?: string, details?: any, aliases?: Record<string, string>} & Record<string, any>} Result */
/** @typedef {"ready" | "unreachable" | "signed-out" | "shut-out"} Link */

export const CLIENT = forThisTab("guideword-client", newKey());
export const SCOPE = `${config.study}:${config.born}:${encodeURIComponent(config.user)}`;

const PAGE = `/${location.pathname.slice(config.base.length)}`.slice(0, 100);
const MOST_EDITS_AT_ONCE = 40;
const LONGEST_ESCAPED = 20_000;
const RETRY_MILLISECONDS = 1500;
const MOST_SERVER_ERRORS = 3;
/** @type {Record<number, Link>} */
const LINK_BY_STATUS = { 401: "signed-out", 403: "signed-out", 404: "shut-out" };

/** The live feed has been lost, or the page came from the browser's copy and has had none. */
function seemsAway() {
  const { live } = document.body.dataset;
  return live === "lost" || (live !== "open" && document.documentElement?.dataset.kept !== undefined);
}

export class Outbox {
  /** Another tab may be sending these too. The server applies each only once. @type {Edit[]} */
  edits = recallAll(`outbox:${SCOPE}:`).sort((a, b) => a.order - b.order);
  /** @type {Link} */
  link = "ready";
  /** False once an edit could not be put in localStorage. */
  durable = true;
  /** The study's own key for each that this page made up for a record that was there already. @type {Map<string, string>} */
  #aliases = new Map();
  #sending = false;
  #serverErrors = 0;
  #source = document.body.appendChild(h("span", { hidden: true }));

  /**
   * @param {{sequence(): number, absorb(answer: any): Promise<void>,
   *   answered(edit: Edit, results: Result[]): void, changed(): void}} store
   */
  constructor(store) {
    this.store = store;
  }

  /**
   * @param {Step[]} steps
   * @param {number} seen
   */
  add(steps, seen) {
    const order = Math.max(Date.now(), (this.edits.at(-1)?.order ?? 0) + 1);
    const edit = { id: newKey(), client: CLIENT, page: PAGE, seen, order, steps };
    this.edits.push(edit);
    this.#keep(edit);
    queueMicrotask(() => this.send());
    return edit;
  }

  /** @param {Step[]} steps changed in place */
  useKnownKeys(steps) {
    const known = (/** @type {any} */ key) => this.#aliases.get(key) ?? key;
    for (const step of this.#aliases.size ? steps : []) {
      for (const name of ["key", "target", "replaces"]) if (name in step) step[name] = known(step[name]);
      for (const [name, value] of Object.entries(step.values ?? {})) {
        Object.assign(step.values ?? {}, { [name]: Array.isArray(value) ? value.map(known) : known(value) });
      }
    }
  }

  /** @param {Edit} edit */
  isFromHere(edit) {
    return (edit.page ?? PAGE) === PAGE;
  }

  /** Takes back the latest edit, if it has never left the browser. */
  withdraw() {
    const edit = this.edits.at(-1);
    if (!edit || edit.tried) return undefined;
    this.#drop(edit);
    return edit;
  }

  async send() {
    if (this.#sending) return;
    this.#sending = true;
    try {
      for (let isFirst = true; this.edits.length; isFirst = false) {
        // While in doubt, no further edit leaves, so that it can still be withdrawn. An empty batch only knocks.
        const isInDoubt = this.link !== "ready" || (isFirst && seemsAway());
        this.link = await this.#deliver(
          this.edits.slice(0, isInDoubt ? Number(!!this.edits[0].tried) : MOST_EDITS_AT_ONCE),
        );
        this.store.changed();
        if (this.link !== "ready") await new Promise((resume) => setTimeout(resume, RETRY_MILLISECONDS));
      }
      this.link = "ready";
      this.durable = true;
    } finally {
      this.#sending = false;
    }
  }

  /**
   * @param {Edit[]} batch
   * @returns {Promise<Link>}
   */
  async #deliver(batch) {
    for (const edit of batch.filter((each) => !each.tried)) this.#keep(Object.assign(edit, { tried: true }));
    const { status, responseText } = await this.#post(batch);
    if (!batch.length && status === 400) return "ready";
    const isHopeless =
      status === 400 || status === 413 || (status === 500 && ++this.#serverErrors >= MOST_SERVER_ERRORS);
    if (isHopeless && batch.length === 1) {
      const refusal = { status: "failed", message: gettext("The server could not take this edit.") };
      this.#settle(batch[0], Array(batch[0].steps.length).fill(refusal));
      return "ready";
    }
    if (status !== 200) return LINK_BY_STATUS[status] ?? "unreachable";
    try {
      // A Wi-Fi portal answers 200 with a page of its own.
      const answer = JSON.parse(responseText);
      await this.store.absorb(answer);
      for (const edit of batch) this.#settle(edit, answer.results[edit.id]);
      return "ready";
    } catch {
      return "unreachable";
    }
  }

  /**
   * @param {Edit[]} batch
   * @returns {Promise<{status: number, responseText: string}>}
   */
  async #post(batch) {
    const edits = batch.map((edit) => ({ ...edit, steps: edit.steps.map(({ note, ...step }) => step) }));
    const sent = JSON.stringify({ since: this.store.sequence(), edits });
    // Decoding a long paste from an address's escapes would take the server a fifth of its time.
    this.#source.setAttribute("hx-encoding", sent.length > LONGEST_ESCAPED ? "multipart/form-data" : "");
    let answer = { status: 0, responseText: "" };
    const request = htmx.ajax("POST", studyUrl("edits/"), {
      source: this.#source,
      target: this.#source,
      headers: csrfHeader(),
      values: { user: config.user, edits: sent },
      // Nothing is swapped: the store redraws only the cells that changed.
      handler: (/** @type {Element} */ _source, /** @type {{xhr: XMLHttpRequest}} */ { xhr }) => {
        answer = xhr;
      },
    });
    await request.catch(() => {});
    return answer;
  }

  /**
   * @param {Edit} edit
   * @param {Result[]} results
   */
  #settle(edit, results) {
    const aliases = results.flatMap((result) => Object.entries(result.aliases ?? {}));
    this.#serverErrors = 0;
    this.#drop(edit);
    for (const [madeUp, key] of aliases) this.#aliases.set(madeUp, key);
    for (const waiting of aliases.length ? this.edits : []) {
      this.useKnownKeys(waiting.steps);
      this.#keep(waiting);
    }
    this.store.answered(edit, results);
  }

  /** @param {Edit} edit */
  #keep(edit) {
    if (!remember(`outbox:${SCOPE}:${edit.id}`, edit)) this.durable = false;
  }

  /** @param {Edit} edit */
  #drop(edit) {
    this.edits = this.edits.filter((each) => each !== edit);
    remember(`outbox:${SCOPE}:${edit.id}`, null);
  }
}
