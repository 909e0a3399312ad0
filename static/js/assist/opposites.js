// The opposite of a cause or a deviation: "fails open" for "fails closed", "low level" for "high level".

// Both languages serve in any study, because a team's language need not be its reader's.
const PAIRS = [
  ...["open:closed", "opens:closes", "opened:closed", "open:shut", "opening:closing", "high:low", "higher:lower"],
  ...["more:less", "much:little", "early:late", "long:short", "fast:slow", "hot:cold", "full:empty", "starts:stops"],
  ...["increases:decreases", "rises:falls", "overcharged:undercharged", "maximum:minimum", "above:below"],
  ...["aberta:fechada", "aberto:fechado", "abre:fecha", "abertura:fechamento", "alto:baixo", "alta:baixa"],
  ...["mais:menos", "maior:menor", "cedo:tarde", "longo:curto", "longa:curta", "quente:frio", "cheio:vazio"],
  ...["aumenta:diminui", "aumento:redução", "liga:desliga", "acima:abaixo", "máximo:mínimo", "máxima:mínima"],
  ...["abrir:fechar", "abertas:fechadas", "abertos:fechados", "ligada:desligada", "ligado:desligado"],
].map((pair) => pair.split(":"));
const OPPOSITE = new Map([...PAIRS, ...PAIRS.map(([a, b]) => [b, a])].reverse().map(([a, b]) => [a, b]));
// After "fails to" or "does not", "open" is a verb.
const VERBS = new Map(
  [
    ["open", "close"],
    ["start", "stop"],
  ].flatMap(([a, b]) => [
    [a, b],
    [b, a],
  ]),
);

/** @param {RegExpExecArray} found */
function turned({ 0: word, index, input }) {
  const isVerb = /(\bto|\bnot|cannot|n['’]t)\s+$/i.test(input.slice(0, index));
  return (isVerb && VERBS.get(word.toLowerCase())) || OPPOSITE.get(word.toLowerCase());
}

/**
 * Only the last word that has an opposite is turned: in "high pressure valve fails open", the valve keeps its name.
 * @param {string} text
 * @returns {string | undefined}
 */
export function opposite(text) {
  const found = [...text.matchAll(/\p{L}+/gu)].findLast(turned);
  if (!found) return undefined;
  const [word] = found;
  const other = turned(found) ?? "";
  const initial = word[0] === word[0].toUpperCase() ? other[0].toUpperCase() + other.slice(1) : other;
  const spelt = word === word.toUpperCase() ? other.toUpperCase() : initial;
  return text.slice(0, found.index) + spelt + text.slice(found.index + word.length);
}

/**
 * @template {Record<string, any>} T
 * @param {T} deviation
 * @param {T[]} deviations of its node
 */
export function oppositeDeviation(deviation, deviations) {
  const text = String(deviation.text ?? "").toLowerCase();
  // A valve that gives no flow when shut gives more when open, and the other way round.
  const none = text.replace(/^(no|sem|nenhum|nenhuma) /, (word) => (word === "no " ? "more " : "mais "));
  const more = /^(more|mais) /.test(text) ? ["no", "sem"].map((word) => text.replace(/^\S+/, word)) : [];
  const flow = { "vazão nula": "vazão alta", "vazão alta": "vazão nula" }[text];
  const wanted = [flow, ...more, opposite(text), none !== text && none];
  return wanted
    .filter(Boolean)
    .map((each) => deviations.find((other) => other.text?.toLowerCase() === each))
    .find(Boolean);
}
