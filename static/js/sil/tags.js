// Typing devices by their tags. One that the study does not have yet is made on the way.
import { h } from "../core/dom.js";
import { store } from "../core/store.js";
import { fold, newKey } from "../core/text.js";
import { everyKnown } from "./known.js";

/** @typedef {import("../core/records.js").Item} Item */
/** @typedef {import("../core/records.js").Step} Step */

const VOTING = /\(?\b(\d+) ?oo ?(\d+)\b\)?/i;
const MAY_BE_A_LIST = /[\s/&,;+]/;
const MOST_SUGGESTIONS = 8;

/**
 * Enough of the server's `tags.key` to find a device that is already here. Only the server splits a list.
 * @param {string} tag
 */
export const bare = (tag) => fold(tag).replace(/[^\p{L}\p{N}./]/gu, "");

/** @param {Item | undefined} group */
export const tagsOf = (group) =>
  store.records
    .linked(group, "devices")
    .map((device) => device.tag)
    .join(", ");

/**
 * A line must not break inside a tag.
 * @param {Item | undefined} group
 */
export function tagsView(group) {
  const tags = store.records.linked(group, "devices").map((device) => h("span", { class: "sil-tag" }, device.tag));
  return h("span", {}, ...tags.flatMap((tag, at) => (at ? [", ", tag] : [tag])));
}

/**
 * The steps that give a group the devices in `text`, such as "PT-1A, PT-1B 1oo2".
 * Where the number of devices no longer fits and no voting is typed, all must work: the cautious reading.
 * @param {string} text
 * @param {Item | undefined} group
 * @param {(values: Record<string, any>) => Step[]} set
 */
export function withDevices(text, group, set) {
  // In "PT-1A, B" the comma does not start a tag.
  const typed = text
    .replace(VOTING, ";")
    .split(/[;+\n]|,(?!\s*[a-z]\s*(?:[,;]|$))/i)
    .map((tag) => tag.replace(/,\s*$/, ""));
  const tags = new Map(typed.filter((tag) => bare(tag)).map((tag) => [bare(tag), tag.trim()]));
  /** @type {Step[]} */
  const steps = [];
  /** @type {Step[]} */
  const splits = [];
  const given = text.match(VOTING);
  const meant = { voting: given ? `${given[1]}oo${given[2]}` : group?.voting, typed: !!given };
  const devices = [...tags].map(([wanted, tag]) => {
    const known = everyKnown("device").find((device) => bare(device.tag) === wanted);
    const key = known?.key ?? newKey();
    if (!known) steps.push({ op: "create", kind: "device", key, values: { tag } });
    splits.push(...splitting(key, tag, meant));
    return key;
  });
  const count = devices.length;
  const standsForAll = count <= 1 && !(group?.devices?.length > 1);
  const fits = group && (standsForAll || group.voting?.endsWith(`oo${count}`));
  const voting = given || fits ? meant.voting : `${count || 1}oo${count || 1}`;
  return [...steps, ...set({ devices, voting }), ...splits];
}

/**
 * Has the server make a device of each tag, where this one may be a list such as "XV-1 and XV-2".
 * @param {string} key
 * @param {string} tag
 * @param {{voting?: string, typed?: boolean}} [meant]
 * @returns {Step[]}
 */
export const splitting = (key, tag, meant = {}) =>
  MAY_BE_A_LIST.test(tag) ? [{ op: "split_device", kind: "device", key, ...meant }] : [];

/**
 * Completes the last tag.
 * @type {NonNullable<import("../grid/types.js").Cell["suggest"]>}
 */
export function suggestDevices(text, offer) {
  const start = text.search(/[^,;+]*$/);
  const wanted = bare(text.slice(start));
  const found = everyKnown("device").filter((device) => wanted && bare(device.tag).includes(wanted));
  const before = start ? `${text.slice(0, start)} ` : "";
  offer(found.slice(0, MOST_SUGGESTIONS).map((device) => ({ text: before + device.tag, hint: device.description })));
}
