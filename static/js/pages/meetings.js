import "../core/study.js";
import { addCommands } from "../core/commands.js";
import { studyUrl } from "../core/config.js";
import { toast } from "../core/dialogs.js";
import { h, one } from "../core/dom.js";
import { store, updating } from "../core/store.js";
import { newKey } from "../core/text.js";
import { fieldColumn, linksColumn, textColumn } from "../grid/columns.js";
import { registerGrid } from "../grid/register.js";
import { showToolbar } from "../grid/toolbar.js";
import { words } from "../worksheet/words.js";

/** @typedef {import("../grid/types.js").Item} Item */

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

/** @param {import("../grid/types.js").Line} line */
function summaryLink({ item }) {
  const isSaved = typeof item?.id === "number";
  return isSaved ? { view: h("a", { href: studyUrl(`meetings/${item.key}/`) }, gettext("Summary of the day")) } : {};
}

const grid = registerGrid(one("#sheet"), {
  kind: "meeting",
  adding: { column: "date", prompt: gettext("YYYY-MM-DD"), values: roomsClock },
  columns: () => [
    textColumn("date", gettext("Date"), { width: 8 }),
    timeColumn("start", gettext("Start")),
    timeColumn("end", gettext("End")),
    linksColumn("nodes", words.nodes, "node", (node) => `${node.position} ${node.title}`),
    linksColumn("attendees", gettext("Attendance"), "participant", nameOf),
    textColumn("notes", gettext("Notes")),
    { id: "summary", label: gettext("Summary"), width: 9, cell: summaryLink },
  ],
});

/** Those who came last time are the best guess; at the first meeting, everyone. */
function start() {
  const [[date, time], key] = [now(), newKey()];
  const last = store.records.linked(store.records.all("meeting").at(-1), "attendees");
  const attendees = (last.length ? last : store.records.all("participant")).map((person) => person.key);
  store.edit([{ op: "create", kind: "meeting", key, values: { date, start: time, attendees, ...roomsClock() } }]);
  grid.goTo(key, "attendees");
}

/** A meeting that lists no nodes gets those that were worked on. */
async function end() {
  const [date, time] = now();
  const open = store.records.all("meeting").findLast((each) => each.date === date && each.start && !each.end);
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
