// Keeps the browser's copy of the worksheet fresh, for those who type in it.
import { canEdit, config } from "./config.js";
import { coalesced } from "./dom.js";
import { canKeep, isFromCopy, Kept } from "./kept.js";
import { live } from "./live.js";
import { store } from "./store.js";

// The page itself comes first.
const PAUSE_MILLISECONDS = 500;

export const isWorksheet = location.pathname === config.base;

/** @param {import("./records.js").Change} move */
function staysInNode(move) {
  const { parent, references } = config.kinds[move.kind];
  /** @type {(kind: string, id: Id) => Id | undefined} */
  const nodeOf = (kind, id) => {
    const [record, above] = [store.records.byId(kind, id), config.kinds[kind].parent];
    return record && above ? nodeOf(config.kinds[kind].references[above], record[above]) : record?.id;
  };
  const [from, to] = [move.before, move.after].map((side) => nodeOf(references[parent], side[parent]));
  return from !== undefined && from === to;
}

export function keepWorksheet() {
  if (!canKeep || !isWorksheet) return;
  const kept = new Kept();
  if (!canEdit) return void kept.forget().catch(() => {});
  store.standIn = { isFirst: isFromCopy, load: (query) => kept.load(query.nodes.split(",")[0]) };
  navigator.serviceWorker.register("/offline.js", { scope: "/studies/" }).catch(() => {});

  const refresh = async () => {
    if (live.state !== "open") return;
    const nodes = store.records.all("node").filter((node) => typeof node.id === "number");
    const keys = nodes.map((node) => node.key);
    const open = store.query.nodes.split(",").filter((/** @type {string} */ key) => keys.includes(key));
    const { lang } = document.documentElement;
    const state = JSON.stringify([import.meta.url, lang, config.role, studyChanges || store.study.version, keys]);
    await kept.refresh(store.sequence, [...new Set([...open, ...keys])], state);
    await navigator.serviceWorker.ready;
    document.body.dataset.kept = "whole";
  };
  let studyChanges = "";
  let working = Promise.resolve();
  // A full disk, or a server that has just gone, leaves the copy as it was.
  const refreshSoon = coalesced(() => {
    working = working.then(refresh).catch(() => {});
  }, PAUSE_MILLISECONDS);

  store.onChanges((changes) => {
    const change = changes.findLast((each) => each.kind === "study");
    if (change) studyChanges = `at ${change.sequence}`;
    kept.follow(changes, staysInNode).catch(() => {});
    refreshSoon();
  });
  store.addEventListener("skipped", refreshSoon);
  live.addEventListener("state", () => (live.state === "shut-out" ? kept.forget() : refreshSoon()));
}
