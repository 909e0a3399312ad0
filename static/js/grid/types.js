/** @typedef {import("../core/records.js").Step} Step */
/** @typedef {import("../core/records.js").Item} Item */

/**
 * One line of a sheet. A ghost has no record yet: `set` creates it, under the same key.
 * `remove`, if it has one, gives the steps that delete it. `restsOn` lists its records, where `item` is not the only one.
 * It is `gone` once someone else has deleted one of them. One that `isSetAside` is passed over when many lines are filled.
 * The one that `isSpare` is there to add another, and passes every filter.
 * `now` gives the line as it stands after an edit, without reading the whole sheet again.
 * @typedef {{key: string, item?: Item, ghost?: boolean, className?: string, restsOn?: Item[], gone?: boolean,
 *   isSetAside?: boolean, isSpare?: boolean, now?: () => Line,
 *   set(values: Record<string, any>): Step[]} & Record<string, any>} Line
 */

/**
 * `detail` is a second line. One with `insert` is a part of a text: choosing it goes on with the typing.
 * @typedef {{text: string, hint?: string, detail?: string, value?: any, insert?: () => void}} Suggestion
 */

/**
 * Something to filter lines by. `known` are values that no line may have, and `offered` those to pick from.
 * @typedef {{id: string, label: string, values(line: Line): string[], known?: string[],
 *   offered?(line: Line): string[], matching?(text: string): (value: string) => boolean}} Facet
 */

/**
 * What a cell shows and does. With no `write` or `entries` it is read-only.
 * @typedef {object} Cell
 * @property {string} [text] what is edited and copied, and shown unless `shown` or `view` is given
 * @property {string} [shown]
 * @property {Element | Element[]} [view] drawn again only when its HTML changes, so give it no listeners
 * @property {string} [prefix] a number before the text
 * @property {string} [hint] a quiet second line
 * @property {string} [warning] a second line that stands out
 * @property {string} [placeholder]
 * @property {string} [title]
 * @property {string} [className]
 * @property {string} [style]
 * @property {string} [prose] marks running text, in which words complete, and names the kind of text
 * @property {boolean} [checked] makes it a check box
 * @property {(text: string, chosen?: Suggestion) => Step[]} [write] in a list, adds an entry
 * @property {Entry[]} [entries] makes it a list
 * @property {Suggestion[]} [choices] offered at once, and the best match is taken
 * @property {(text: string, offer: (found: Suggestion[]) => void) => void} [suggest] may offer more than once
 * @property {() => unknown} [activate] on Space, and on a click if the cell is not typed in
 */

/**
 * One entry of a list. `write` replaces it, or removes it if the text is blank. `reword` (F2) edits its record.
 * `value` is that of the suggestion which would add it. Beside a list, `about` is the text of the entry described.
 * @typedef {Cell & {key: string, value?: unknown, about?: string, reword?: (text: string) => Step[]}} Entry
 */

/**
 * @typedef {object} Column
 * @property {string} id with no "/"
 * @property {string} label
 * @property {number} width in em; from 9 up it stretches and shrinks with the window
 * @property {(line: Line) => Cell} cell
 * @property {string} [title] its full name, where the label is short
 * @property {string} [group] a heading over neighbouring columns
 * @property {string} [className] such as "number" or "centre"
 * @property {boolean} [hidden] until the user says otherwise
 * @property {string[]} [shows] marks a calculated column of short results, and lists those of several words
 * @property {string} [beside] the id of a list. Its cells have an entry for each of that list's, and add none
 * @property {string} [setting] what the form has made of `hidden`. A user's own choice lasts until that changes
 * @property {string} [level] the kind of record that commands act on from here, where that is not the line's own
 * @property {boolean} [detail] stays hidden when its group is shown
 * @property {(line: Line) => string} [owner] neighbouring lines with the same owner share one merged cell
 */

/**
 * @typedef {object} Sheet
 * @property {string} id names it in stored column widths and in presence
 * @property {() => Column[]} columns
 * @property {(shown: Column[]) => Line[]} lines
 * @property {(room: number) => boolean} [fitsText] whether widths follow the text, given the room as a share of the usual
 * @property {() => Facet[]} [facets] to filter by, besides its columns
 * @property {() => boolean} [editable] by default, whether the user is an editor
 * @property {(line: Line, columns: Column[], texts: string[], above: string[]) => Line | undefined} [pasteBelow]
 *   the line that takes the next pasted row, which it may create. For a blank row it may give the same line, marked `isSkipped`
 */

export {};
