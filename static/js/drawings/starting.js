// Starting a cause or a safeguard with a tag, from a page that has no worksheet.
import { canEdit, config, studyUrl } from "../core/config.js";
import { toast } from "../core/dialogs.js";
import { button, one } from "../core/dom.js";
import { format } from "../core/text.js";

/** @typedef {"cause" | "safeguard"} What */

const ANSWER_MILLISECONDS = 700;
const open = () => new BroadcastChannel(`guideword-tags:${config.user}:${config.study}`);

/**
 * A worksheet that is in view in another window takes it. Otherwise this window goes to the worksheet.
 * @param {What} what
 * @param {string} tag
 * @param {string} [node] a key
 */
export function startInWorksheet(what, tag, node = "") {
  const channel = open();
  const address = studyUrl("", { node, start: what, tag });
  const waiting = setTimeout(() => location.assign(address), ANSWER_MILLISECONDS);
  // Of several worksheets, the first to answer.
  channel.onmessage = ({ data }) => {
    if (!data.free) return;
    clearTimeout(waiting);
    channel.postMessage({ chosen: data.free, what, tag });
    channel.close();
    toast(gettext("Started on the cursor’s line. Finish it in the worksheet’s window."));
  };
  channel.postMessage({ asking: true });
}

/** @param {(what: What, tag: string) => void} start on the cursor's line */
export function takeStarts(start) {
  if (!canEdit) return;
  const [channel, name] = [open(), String(Math.random())];
  channel.onmessage = ({ data }) => {
    if (data.asking && !document.hidden) channel.postMessage({ free: name });
    else if (data.chosen === name) start(data.what, data.tag);
  };
  const { start: what, tag } = Object.fromEntries(new URLSearchParams(location.search));
  if (!tag || (what !== "cause" && what !== "safeguard")) return;
  const address = new URL(location.href);
  for (const each of ["start", "tag"]) address.searchParams.delete(each);
  history.replaceState(history.state, "", address);
  // Only the team knows which line it belongs on.
  const label =
    what === "cause" ? gettext("Start a cause with %(tag)s here") : gettext("Start a safeguard with %(tag)s here");
  const onmousedown = (/** @type {Event} */ event) => event.preventDefault();
  const begin = () => {
    control.remove();
    start(what, tag);
  };
  const control = button(format(label, { tag }), begin, { class: "primary", onmousedown });
  one("#toolbar .spacer").before(control);
  toast(gettext("Put the cursor on the line that it belongs to, and press the blue button."));
}
