// The dialog that makes one safeguard of several.
import { studyUrl } from "../core/config.js";
import { openFragment } from "../core/dialogs.js";
import { format } from "../core/text.js";
import { send } from "./sending.js";

/** @param {{lapsed_waivers?: string[]}} [result] */
function merged(result) {
  const count = result?.lapsed_waivers?.length ?? 0;
  if (!count) return gettext("Merged. Ctrl+Z takes it back.");
  const news = ngettext(
    "Merged, and %(count)s waiver has lapsed. Ctrl+Z takes it back.",
    "Merged, and %(count)s waivers have lapsed. Ctrl+Z takes it back.",
    count,
  );
  return format(news, { count });
}

/** @param {string[][]} query a `finding`, or the key of each safeguard to be `shown` */
export function openMerge(query) {
  const address = `${studyUrl("check/merge/")}?${new URLSearchParams(query)}`;
  openFragment(gettext("Merge safeguards"), address).addEventListener("submit", (event) => {
    event.preventDefault();
    const form = /** @type {HTMLFormElement} */ (event.target);
    const sent = new FormData(form);
    const key = String(sent.get("kept"));
    const chosen = [...sent].filter(([name]) => name.startsWith("value."));
    const values = Object.fromEntries(
      chosen.map(([name, value]) => [name.slice("value.".length), JSON.parse(String(value))]),
    );
    const others = sent.getAll("merged").filter((each) => each !== key);
    send(form, [{ op: "merge", key, others, values }], merged);
  });
}
