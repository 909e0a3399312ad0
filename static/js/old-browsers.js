// Runs before the modules, in the syntax of any browser. It adds what those of 2022 and 2023 lack, and says so
// when a script fails all the same, since an empty sheet would look like an empty study.
(() => {
  /**
   * @param {any} owner
   * @param {string} name
   * @param {(this: any, ...values: any[]) => unknown} value
   */
  function supply(owner, name, value) {
    if (!owner[name]) Object.defineProperty(owner, name, { value, writable: true, configurable: true });
  }

  supply(Map, "groupBy", (items, keyOf) => {
    const groups = new Map();
    Array.from(items).forEach((item, index) => {
      const key = keyOf(item, index);
      if (!groups.has(key)) groups.set(key, []);
      groups.get(key).push(item);
    });
    return groups;
  });
  supply(String.prototype, "toWellFormed", function () {
    return this.replace(/\p{Surrogate}/gu, "\ufffd");
  });
  supply(Array.prototype, "toSorted", function (compare) {
    return this.slice().sort(compare);
  });
  supply(Array.prototype, "toReversed", function () {
    return this.slice().reverse();
  });
  supply(Array.prototype, "toSpliced", function (...change) {
    const copy = this.slice();
    copy.splice(...change);
    return copy;
  });

  /** @param {Event} event */
  function tell(event) {
    const isOwn = event instanceof ErrorEvent && event.filename.startsWith(`${location.origin}/static/`);
    if (!isOwn && !(event.target instanceof HTMLScriptElement)) return;
    const notice = document.getElementById("script-failed");
    if (notice) notice.hidden = false;
  }
  addEventListener("error", tell, true);
})();
