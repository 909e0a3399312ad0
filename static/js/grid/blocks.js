// A block of cells as spreadsheets put it on the clipboard: tabs between cells, quotes around line breaks.

// A quote that does not close at the end of the cell is part of the text, as in 2" pipe.
const CELL = /(?:"((?:[^"]|"")*)"(?=[\t\n]|$)|([^\t\n]*))([\t\n]|$)/y;

/**
 * @param {string} text
 * @returns {string[][]}
 */
export function readBlock(text) {
  const source = text.replace(/\r\n?/g, "\n").replace(/\n$/, "");
  /** @type {string[][]} */
  const rows = [[]];
  CELL.lastIndex = 0;
  for (;;) {
    const [, quoted, plain, end] = /** @type {RegExpExecArray} */ (CELL.exec(source));
    rows[rows.length - 1].push(plain ?? quoted.replaceAll('""', '"'));
    if (!end) return rows;
    if (end === "\n") rows.push([]);
  }
}

/** @param {string[][]} rows */
export function writeBlock(rows) {
  const quoted = (/** @type {string} */ text) => (/[\t\n]|^"/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return rows.map((row) => `${row.map(quoted).join("\t")}\n`).join("");
}
