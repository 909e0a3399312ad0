// Dates as the reader's language writes them, as hazop/services/dates.py does. The server reads them back.

/**
 * Anything but an ISO date is text that the server has not read yet, and stays as it was typed.
 * @param {string | null | undefined} value
 */
export function dayText(value) {
  const [, year, month, day] = String(value).match(/^(\d{4})-(\d\d)-(\d\d)$/) ?? [];
  const pattern = document.body.dataset.dateFormat;
  return year && pattern ? pattern.replace("%Y", year).replace("%m", month).replace("%d", day) : (value ?? "");
}

/**
 * In the browser's own time zone.
 * @param {string} value
 */
export function momentText(value) {
  return new Date(value).toLocaleString(document.documentElement.lang, { dateStyle: "medium", timeStyle: "short" });
}
