/**
 * As hazop/methods/text.py does: no case, accents or spacing.
 * @param {string} text
 */
export function fold(text) {
  return text
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase()
    .trim()
    .replace(/\s+/g, " ");
}

/**
 * Fills the `%(name)s` places of a translated message.
 * @param {string} message
 * @param {Record<string, unknown>} values
 */
export function format(message, values) {
  return message.replace(/%\((\w+)\)s/g, (_place, name) => String(values[name]));
}

export function newKey() {
  const bytes = crypto.getRandomValues(new Uint8Array(10));
  return [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}
