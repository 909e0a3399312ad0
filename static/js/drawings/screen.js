// A second screen, which shows the node that the meeting is on.
import { config } from "../core/config.js";
import { button, fill, one } from "../core/dom.js";
import { presence } from "../core/presence.js";
import { store } from "../core/store.js";
import { format } from "../core/text.js";
import { Board } from "./board.js";
import { nodeLabel } from "./sheets.js";

const fullScreen = () => (document.fullscreenElement ? document.exitFullscreen() : one("main").requestFullscreen());
const board = new Board({ marking: false, buttons: [button(gettext("Full screen"), fullScreen)] });

/** The user's own worksheet comes first, so that an editor's second screen works with no facilitator present. */
function followed() {
  const own = [...presence.peers.values()].filter((peer) => peer.user === config.user && peer.place.node);
  return own.sort((a, b) => b.moved - a.moved).at(0) ?? presence.leader();
}

function draw() {
  const peer = followed();
  if (peer?.place.node) board.follow(peer.place.node);
  board.tags.light(peer?.place.keys ?? []);
  const { node } = board.viewer;
  fill(one("#screen-node"), node && nodeLabel(node));
  one("#screen-leader").textContent = peer
    ? format(gettext("Following %(name)s"), peer)
    : gettext("Open the worksheet in another window, and this screen follows it.");
}

one("main").append(board.element);
presence.addEventListener("update", draw);
store.watch(draw);
