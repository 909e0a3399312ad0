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

/**
 * @param {string} prefix
 * @returns {any[]}
 */
export function recallAll(prefix) {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(`guideword:${prefix}`));
    return keys.map((key) => recall(key.replace("guideword:", ""))).filter(Boolean);
  } catch {
    return [];
  }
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
