// A user's own abbreviations. They follow the account into every study.
import { config, csrfHeader } from "../core/config.js";
import { openDialog } from "../core/dialogs.js";
import { h } from "../core/dom.js";
import { format } from "../core/text.js";

/** @type {Record<string, string>} */
let abbreviations = config.abbreviations ?? {};

/**
 * A capital first letter carries over. Other capitals make it another word, so "fo" leaves the tag "FO" alone.
 * @param {string} word
 */
export function expanded(word) {
  if (Object.hasOwn(abbreviations, word)) return abbreviations[word];
  const lower = word.charAt(0).toLowerCase() + word.slice(1);
  if (word.length < 2 || !Object.hasOwn(abbreviations, lower)) return undefined;
  return abbreviations[lower][0].toUpperCase() + abbreviations[lower].slice(1);
}

/**
 * @param {string} text a line for each, as "fo = fails open", or two columns from a spreadsheet
 * @returns {Record<string, string> | string} or what is wrong with it
 */
export function readAbbreviations(text) {
  const found = new Map();
  for (const line of text.split("\n").filter((each) => each.trim())) {
    const [, short, long] = line.match(/^\s*([^\s=]+)\s*[=\t]\s*(.*\S)/) ?? [];
    if (!short) return format(gettext("“%(line)s” needs an abbreviation, “=” and its text."), { line });
    if (found.has(short)) return format(gettext("“%(short)s” is there twice."), { short });
    found.set(short, long);
  }
  return Object.fromEntries(found);
}

/** @param {Record<string, string>} wanted */
async function save(wanted) {
  const headers = { ...csrfHeader(), "Content-Type": "application/json" };
  const body = JSON.stringify({ abbreviations: wanted });
  const response = await fetch("/api/v1/abbreviations/", { method: "PUT", headers, body }).catch(() => undefined);
  const answer = await response?.json().catch(() => undefined);
  if (!answer) return gettext("The server is out of reach.");
  if (!response?.ok) return Object.values(answer).flat().join(" ");
  abbreviations = answer.abbreviations;
  return "";
}

export function openAbbreviations() {
  const lines = Object.entries(abbreviations).map(([short, long]) => `${short} = ${long}\n`);
  const placeholder = gettext("fo = fails open");
  const text = h("textarea", { rows: 12, autofocus: true, spellcheck: "false", placeholder }, lines.join(""));
  const problem = h("p", { class: "notice error", role: "alert", hidden: true });
  const onsubmit = async (/** @type {Event} */ event) => {
    event.preventDefault();
    const read = readAbbreviations(text.value);
    const message = typeof read === "string" ? read : await save(read);
    Object.assign(problem, { textContent: message, hidden: !message });
    if (!message) dialog.close();
  };
  const label = gettext("One on each line. It expands as you end the word, and Backspace takes that back.");
  const actions = h("div", { class: "actions" }, h("button", { class: "primary" }, gettext("Save")));
  const form = h("form", { class: "stack", onsubmit }, h("label", {}, label, text), problem, actions);
  const dialog = openDialog(gettext("My abbreviations"), [form]);
}
