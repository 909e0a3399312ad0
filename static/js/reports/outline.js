// The order of the sections that can move. reports/outline.py orders them alike.

/** A built-in section has a `name`, and one of the team's own has a record. @typedef {{name?: string, own?: any}} Entry */

const END = "end";
const USUAL_PLACE = "summary";

/**
 * @param {string[]} movable in their usual order
 * @param {string[]} chosen the study's order
 * @param {any[]} own by position
 * @returns {Entry[]}
 */
export function entriesOf(movable, chosen, own) {
  const order = chosen.filter((name) => movable.includes(name));
  for (const [index, name] of movable.entries()) {
    if (!order.includes(name)) order.splice(index ? order.indexOf(movable[index - 1]) + 1 : 0, 0, name);
  }
  return [...order, END].flatMap((name) => [
    ...own.filter((each) => (each.before || USUAL_PLACE) === name).map((each) => ({ own: each })),
    ...(name === END ? [] : [{ name }]),
  ]);
}

/**
 * What to store so that the entries come in this order.
 * @param {Entry[]} entries
 * @returns {{order: string[], places: {own: any, before: string}[]}}
 */
export function stored(entries) {
  const before = (/** @type {number} */ index) => entries.slice(index).find((each) => each.name)?.name ?? END;
  return {
    order: entries.flatMap((each) => each.name ?? []),
    places: entries.flatMap(({ own }, index) => (own ? { own, before: before(index) } : [])),
  };
}
