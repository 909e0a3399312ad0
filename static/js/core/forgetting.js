// What the browser keeps of a study is one person's. It goes when they sign out, or someone else signs in.
import { forgetAll, recall, recallAll, remember } from "./storage.js";
import { format } from "./text.js";

export const CACHE_PREFIX = "guideword-";

/** Whether the person whom this page was drawn for is still the one whose studies are kept. */
export function isKeeper() {
  return !!document.body.dataset.user && recall("keeper") === document.body.dataset.user;
}

async function forgetStudies() {
  remember("keeper", null);
  if (!self.caches) return;
  const names = (await caches.keys()).filter((name) => name.startsWith(CACHE_PREFIX));
  await Promise.all(names.map((name) => caches.delete(name)));
}

/** @param {SubmitEvent} event */
async function signOut(event) {
  const form = /** @type {HTMLFormElement} */ (event.target);
  if (!("signsOut" in form.dataset)) return;
  event.preventDefault();
  const user = encodeURIComponent(document.body.dataset.user ?? "");
  /** See SCOPE in outbox.js. @param {string} key */
  const isUnsaved = (key) => /^(outbox|problem):/.test(key) && key.split(":")[3] === user;
  const count = recallAll(isUnsaved).length;
  const question = ngettext(
    "%(count)s edit has not been saved, and signing out discards it. Sign out?",
    "%(count)s edits have not been saved, and signing out discards them. Sign out?",
    count,
  );
  if (count && !confirm(format(question, { count }))) return;
  forgetAll(isUnsaved);
  await forgetStudies().catch(() => {});
  form.submit();
}

export function forgetOnSignOut() {
  const { user } = document.body.dataset;
  document.addEventListener("submit", signOut);
  if (isKeeper() || "kept" in document.documentElement.dataset) return;
  // Someone whose sign-in has run out keeps their waiting edits, for when they are back.
  forgetStudies()
    .catch(() => {})
    .then(() => user && remember("keeper", user));
}
