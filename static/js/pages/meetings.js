import "../core/study.js";
import { addCommands } from "../core/commands.js";
import { studyUrl } from "../core/config.js";
import { dayText } from "../core/dates.js";
import { toast } from "../core/dialogs.js";
import { h, one } from "../core/dom.js";
import { numberOf } from "../core/numbering.js";
import { store, updating } from "../core/store.js";
import { fold, format, newKey } from "../core/text.js";
import { fieldColumn, linksColumn, textColumn } from "../grid/columns.js";
import { registerGrid } from "../grid/register.js";
import { matches } from "../grid/suggestions.js";
import { showToolbar } from "../grid/toolbar.js";

/** @typedef {import("../grid/types.js").Item} Item */

const LONGEST_NIGHT = 16 * 3_600_000;
const roomsClock = () => ({ time_zone: Intl.DateTimeFormat().resolvedOptions().timeZone });
/** The date and time here, as ISO text. */
const now = () => new Date(Date.now() - new Date().getTimezoneOffset() * 60_000).toISOString().slice(0, 16).split("T");

/** @type {(field: string, label: string) => import("../grid/types.js").Column} */
const timeColumn = (field, label) =>
  fieldColumn(field, label, { width: 5, className: "centre" }, (value, set) => ({
    text: value?.replace(/^(\d\d:\d\d):00$/, "$1") ?? "",
    write: (text) => set(text),
  }));

/** @param {Item} person */
const nameOf = (person) => person.name + (person.discipline ? ` (${person.discipline})` : "");

/**
 * Only a whole name, or a choice from the list, is taken for a participant. Any other is someone new.
 * @param {import("../grid/types.js").Line} line
 * @returns {import("../grid/types.js").Cell}
 */
function attendance({ item }) {
  if (!item) return {};
  const [people, present] = [store.records.all("participant"), store.records.linked(item, "attendees")];
  const absent = people.filter((person) => !present.some((each) => each.key === person.key));
  const choices = absent.map((person) => ({ text: nameOf(person), value: person.key }));
  const meeting = { kind: "meeting", key: item.key, field: "attendees" };
  /** @type {(replaces?: string) => import("../grid/types.js").Cell["write"]} */
  const writer = (replaces) => (text, chosen) => {
    if (!text) return [{ ...meeting, op: "uncite", target: replaces }];
    const known = [...absent, ...present].find((each) => [each.name, nameOf(each)].map(fold).includes(fold(text)));
    const target = chosen?.value ?? known?.key ?? newKey();
    const citing = { ...meeting, op: "cite", target, replaces };
    if (chosen || known) return [citing];
    const [, name = text, discipline = ""] = text.match(/^(.+?)\s*\(([^()]+)\)$/) ?? [];
    toast(format(gettext("%(name)s is added to the participants."), { name }));
    return [{ op: "create", kind: "participant", key: target, values: { name, discipline } }, citing];
  };
  return {
    entries: present.map((each) => ({ key: each.key, text: nameOf(each), write: writer(each.key) })),
    suggest: (text, offer) => offer(matches(choices, text)),
    write: writer(),
  };
}

/** One that began today, or last night, and has not been ended. */
function goingOn() {
  const age = (/** @type {Item} */ meeting) => Date.now() - Date.parse(`${meeting.date}T${meeting.start}`);
  const isOn = (/** @type {Item} */ each) => age(each) >= 0 && (each.date === now()[0] || age(each) < LONGEST_NIGHT);
  return store.records.all("meeting").findLast((each) => each.start && !each.end && isOn(each));
}

/** @param {import("../grid/types.js").Line} line */
function summaryLink({ item }) {
  const isSaved = typeof item?.id === "number";
  return isSaved ? { view: h("a", { href: studyUrl(`meetings/${item.key}/`) }, gettext("Summary of the day")) } : {};
}

const grid = registerGrid(one("#sheet"), {
  kind: "meeting",
  adding: { column: "date", prompt: gettext("YYYY-MM-DD"), values: roomsClock },
  columns: () => [
    textColumn("date", gettext("Date"), { width: 8, more: ({ item }) => ({ text: dayText(item?.date) }) }),
    timeColumn("start", gettext("Start")),
    timeColumn("end", gettext("End")),
    linksColumn("nodes", gettext("Nodes"), "node", (node) => `${numberOf(node)} ${node.title}`),
    { id: "attendees", label: gettext("Attendance"), width: 14, cell: attendance },
    textColumn("notes", gettext("Notes")),
    { id: "summary", label: gettext("Summary"), width: 9, cell: summaryLink },
  ],
});

/** Those who came last time are the best guess; at the first meeting, everyone. */
function start() {
  const open = goingOn();
  if (open) {
    grid.goTo(open.key, "attendees");
    return toast(gettext("This meeting is still going on. End it before you start another."));
  }
  const [[date, time], key] = [now(), newKey()];
  const last = store.records.linked(store.records.all("meeting").at(-1), "attendees");
  const attendees = (last.length ? last : store.records.all("participant")).map((person) => person.key);
  store.edit([{ op: "create", kind: "meeting", key, values: { date, start: time, attendees, ...roomsClock() } }]);
  grid.goTo(key, "attendees");
}

/** A meeting that lists no nodes gets those that were worked on. */
async function end() {
  const [open, [, time]] = [goingOn(), now()];
  if (!open) return toast(gettext("No meeting is going on."));
  grid.goTo(open.key, "summary");
  await store.edit([updating(open, { end: time })]);
  const { id, nodes } = store.records.get("meeting", open.key) ?? open;
  const day = await fetch(`/api/v1/meetings/${id}/summary/`)
    .then((answer) => answer.json())
    .catch(() => ({}));
  const covered = day.meetings?.length === 1 ? day.covered.map((/** @type {{node: number}} */ each) => each.node) : [];
  if (covered.length && !nodes?.length) store.edit([updating(open, { nodes: covered })]);
}

const common = { group: gettext("Meeting"), writes: true, place: /** @type {const} */ ("bar") };
addCommands(
  { ...common, label: gettext("Start a meeting now"), run: start },
  { ...common, label: gettext("End it now"), run: end },
);
showToolbar(grid);
