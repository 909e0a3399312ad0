// Every tag of the study's drawings, to find one and to complete one while typing.
import { fetchJson, studyUrl } from "../core/config.js";
import { store } from "../core/store.js";
import { fold } from "../core/text.js";

/** @typedef {{key: string, tag: string, description: string, sheet: string, bare: string}} TagName */

const [MOST_OFFERED, MOST_HITS] = [6, 12];
/** @type {Promise<TagName[]> | undefined} */
let known;
const forget = () => {
  known = undefined;
};
store.onChanges((changes) => changes.some((change) => change.kind.startsWith("drawing")) && forget());
store.addEventListener("skipped", forget);

const bare = (/** @type {string} */ text) => fold(text).replace(/[^\p{L}\d]/gu, "");

async function load() {
  /** @type {{tags: string[][]}} */
  const { tags } = await fetchJson("drawings/tags/names/", {});
  return tags.map(([key, tag, description, drawing, page]) => ({
    key,
    tag,
    description,
    sheet: `${drawing}/${page}`,
    bare: bare(tag),
  }));
}

/** @returns {Promise<TagName[]>} */
export async function tagNames() {
  if (!store.records.all("drawing").length) return [];
  known ??= load();
  return known.catch(() => {
    forget();
    return [];
  });
}

/** @param {string} text part of a tag, however it is spelt, or of its description */
export async function findTags(text) {
  const wanted = bare(text);
  const found = (await tagNames()).filter(
    (each) => each.bare.includes(wanted) || fold(each.description).includes(fold(text)),
  );
  return wanted ? found.toSorted((a, b) => Number(b.bare === wanted) - Number(a.bare === wanted)) : [];
}

/**
 * @param {string} text
 * @returns {Promise<import("../worksheet/search.js").Hit[]>}
 */
export async function tagHits(text) {
  return (await findTags(text)).slice(0, MOST_HITS).map(({ key, tag, description, sheet }) => ({
    ...{ kind: "drawing_tag", id: 0, key, column: null, own: false, number: "", node: null },
    label: store.records.get("drawing", sheet.split("/")[0])?.number || gettext("Drawing"),
    text: `${tag} ${description}`,
    href: studyUrl("drawings/", { at: key }),
  }));
}

/**
 * The tags that the end of the text begins. Letters alone must be capitals, or every short word would offer some.
 * @param {string} text
 * @returns {Promise<import("../grid/types.js").Suggestion[]>}
 */
export async function completeTag(text) {
  const ends = [/(?<![^\s(])[a-z]{1,6} [a-z]?\d[\w.]*$/i, /(?<![^\s(/])(?:[A-Z]{2,6}|[\w.]*[\d-][\w.-]*)$/];
  const names = [...new Map((await tagNames()).map((each) => [each.bare, each])).values()];
  for (const begun of ends.flatMap((end) => text.match(end)?.[0] ?? [])) {
    const typed = bare(begun);
    const found = /\p{L}/u.test(typed) ? names.filter((each) => each.bare.startsWith(typed) && each.tag !== begun) : [];
    if (!found.length) continue;
    return found.slice(0, MOST_OFFERED).map(({ tag, description }) => ({
      text: tag,
      hint: description || gettext("On a drawing"),
      insert() {
        const editor = /** @type {HTMLTextAreaElement} */ (document.activeElement);
        editor.setSelectionRange(text.length - begun.length, text.length);
        document.execCommand("insertText", false, tag);
      },
    }));
  }
  return [];
}
