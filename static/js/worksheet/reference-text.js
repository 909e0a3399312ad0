// Reading "see 2.1.3.1". Both languages serve in any study, because a team's language need not be its reader's.

const REFERENCE =
  /^\s*(?:see|refer to|same as|ver|veja|vide|idem|igual a)(?:\s+(?:row|item|linha|cenário))?:?\s+(.*?)\.?\s*$/is;

/**
 * What the text refers to. `isNumber` says that this has the shape of a row's number, so that it cannot be meant
 * as plain words, as "see P-101" can.
 * @param {string} text
 * @param {{row: string}} numbering
 */
export function referenceIn(text, { row: pattern }) {
  const name = text.match(REFERENCE)?.[1];
  if (name === undefined) return undefined;
  const shape = pattern
    .split(/(\{.*?\})/)
    .map((part, index) => (index % 2 ? (/:a\}$/i.test(part) ? "[a-z]+" : "\\d+") : part.replace(/[^\w\s]/g, "\\$&")))
    .join("");
  return { name, isNumber: new RegExp(`^(?:${shape}|\\d+(?:\\.\\d+){2,})$`, "i").test(name) };
}
