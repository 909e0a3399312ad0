// The corner of the top bar: whether everything is saved, and who is here.
import { canEdit, config } from "./config.js";
import { button, fill, h, one } from "./dom.js";
import { canKeep, isFromCopy } from "./kept.js";
import { live } from "./live.js";
import { colourOf, presence } from "./presence.js";
import { openProblems } from "./problems.js";
import { store } from "./store.js";
import { format } from "./text.js";

const MOST_FACES = 6;

/** @returns {[string, string]} a state for the style sheet, and its words */
function describe() {
  const { edits, link } = store.outbox;
  const count = edits.length;
  const waiting = count ? format(ngettext("%(count)s edit waiting", "%(count)s edits waiting", count), { count }) : "";
  const saying = (/** @type {string} */ words) => [words, waiting].filter(Boolean).join(" · ");
  const states = [link, live.state];
  if (states.includes("shut-out")) return ["shut-out", saying(gettext("You no longer have access"))];
  if (states.includes("signed-out")) return ["signed-out", saying(gettext("Signed out"))];
  const isStarting = isFromCopy && live.state === "connecting";
  if (link === "unreachable" || live.state === "lost" || isStarting) return ["offline", saying(gettext("Offline"))];
  if (count) return ["saving", count > 1 ? waiting : gettext("Saving…")];
  if (store.problems.size) return ["refused", ""];
  return ["saved", canEdit ? gettext("Saved") : gettext("Read-only")];
}

function drawSaving() {
  const element = one("#saving");
  const [state, words] = describe();
  const count = store.problems.size;
  if (element.dataset.drawn === `${words}${count}`) return;
  Object.assign(element.dataset, { state, drawn: `${words}${count}` });
  const refused = format(ngettext("%(count)s not saved", "%(count)s not saved", count), { count });
  const signIn = `${config.signInUrl}?next=${encodeURIComponent(location.pathname + location.search)}`;
  const whyNot = gettext(
    "This browser cannot reopen the study without the server: that needs HTTPS, or the server on this computer. Your edits are kept either way.",
  );
  fill(
    element,
    words && h("span", {}, words),
    state === "offline" && canEdit && !canKeep && h("small", { title: whyNot }, gettext("Do not reload")),
    state === "signed-out" && config.user && h("a", { href: signIn }, gettext("Sign in again")),
    count > 0 && button(refused, openProblems, { class: "danger" }),
  );
}

function drawPeople() {
  const people = [...new Map([...presence.peers.values()].map((peer) => [peer.user || peer.client, peer])).values()];
  const others = people.filter((peer) => peer.user !== config.user);
  const initials = (/** @type {string} */ name) => name.split(/\s+/, 2).map((word) => [...word][0]);
  const rest = others.slice(MOST_FACES);
  fill(
    one("#people"),
    others
      .slice(0, MOST_FACES)
      .map((peer) => h("span", { title: peer.name, style: `background:${colourOf(peer)}` }, initials(peer.name))),
    rest.length > 0 && h("span", { title: rest.map((peer) => peer.name).join(", ") }, `+${rest.length}`),
  );
}

export function showStatus() {
  store.watch(drawSaving);
  live.addEventListener("state", drawSaving);
  presence.addEventListener("update", drawPeople);
  addEventListener("beforeunload", (event) => {
    if (store.outbox.edits.length && !store.outbox.durable) event.preventDefault();
  });
}
