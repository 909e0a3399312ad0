// localStorage can be full, or switched off. The page works on without it.

/**
 * @param {string} key
 * @returns {any}
 */
export function recall(key) {
  try {
    return JSON.parse(localStorage.getItem(`guideword:${key}`) ?? "null");
  } catch {
    return null;
  }
}

/**
 * @param {string} key
 * @param {unknown} value null forgets it
 * @returns {boolean} whether it was stored
 */
export function remember(key, value) {
  try {
    if (value === null) localStorage.removeItem(`guideword:${key}`);
    else localStorage.setItem(`guideword:${key}`, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** @param {string | ((key: string) => boolean)} wanted a prefix, or a test */
function keysOf(wanted) {
  try {
    const own = Object.keys(localStorage).filter((key) => key.startsWith("guideword:"));
    const keys = own.map((key) => key.replace("guideword:", ""));
    return keys.filter(typeof wanted === "string" ? (key) => key.startsWith(wanted) : wanted);
  } catch {
    return [];
  }
}

/**
 * @param {Parameters<typeof keysOf>[0]} wanted
 * @returns {any[]}
 */
export function recallAll(wanted) {
  return keysOf(wanted).map(recall).filter(Boolean);
}

/** @param {Parameters<typeof keysOf>[0]} wanted */
export function forgetAll(wanted) {
  for (const key of keysOf(wanted)) remember(key, null);
}

/**
 * A value that stays the same when this tab reloads. It is stored only between two pages, because a duplicated
 * tab gets a copy of sessionStorage, and must not get this.
 * @param {string} key
 * @param {string} first
 */
export function forThisTab(key, first) {
  try {
    const value = sessionStorage.getItem(key) ?? first;
    sessionStorage.removeItem(key);
    addEventListener("pagehide", () => sessionStorage.setItem(key, value));
    return value;
  } catch {
    return first;
  }
}
