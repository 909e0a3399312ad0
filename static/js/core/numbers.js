// Writing numbers for people, as hazop/methods/notation.py does. Only the server reads them.
import { format } from "./text.js";

const DECIMAL_MARK = (1.5).toLocaleString(document.documentElement.lang)[1];

/**
 * Text is a value that the server has not read yet, and stays as it was typed.
 * @param {number | string | null | undefined} value
 * @param {number} [figures]
 */
export function written(value, figures = 4) {
  if (typeof value !== "number") return value ?? "";
  const rounded = Number(value.toPrecision(figures));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6);
  return (plain ? String(rounded) : rounded.toExponential().replace("e+", "e")).replace(".", DECIMAL_MARK);
}

/**
 * Every figure, for editing and copying.
 * @param {number | string | null | undefined} value
 */
export function writtenInFull(value) {
  const text = written(value, 15);
  // The server refuses "1.125", which could be a thousands mark.
  return typeof value === "number" && /^[1-9]\d{0,2}[.,]\d{3}$/.test(text) ? `${text}0` : text;
}

/**
 * @param {number} value
 * @param {number} decimals
 */
export function fixed(value, decimals) {
  return value.toFixed(decimals).replace(".", DECIMAL_MARK);
}

/**
 * A frequency said the other way round, so that a slip of a decade stands out.
 * @param {number} frequency
 */
export function returnPeriod(frequency) {
  if (frequency >= 1) return gettext("a year");
  return format(gettext("1 in %(years)s y"), { years: written(1 / frequency, 3) });
}
