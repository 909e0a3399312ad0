// Finding a substance in the server's library. Only an exact match is taken without asking.
import { fetchJson } from "../core/config.js";
import { ask } from "../core/dialogs.js";
import { format } from "../core/text.js";

/**
 * @param {string} text a name or a CAS number
 * @returns {Promise<{name: string, cas: string} | undefined>} no `cas` where the team will type the properties
 */
export async function identify(text) {
  const { match, problem } = await fetchJson("furia/look-up/", { q: text }).catch(() => ({
    problem: gettext("The server is out of reach."),
  }));
  const found = match && { name: text === match.cas ? match.name : text, cas: match.cas };
  if (match && !match.by_synonym) return found;
  /** @type {[string, {name: string, cas: string}]} */
  const byHand = [gettext("Type its properties"), { name: text, cas: "" }];
  if (!match) return ask(text, problem, [byHand]);
  if (match.solution) {
    const warning = gettext(
      "This is a solution. The library has only the pure %(name)s, which evaporates differently.",
    );
    const pure = { name: match.name, cas: match.cas };
    return ask(text, format(warning, match), [byHand, [format(gettext("Use %(name)s"), match), pure]]);
  }
  const question = gettext("The closest in the library is %(name)s (%(formula)s, CAS %(cas)s). Is that the substance?");
  return ask(text, format(question, match), [[format(gettext("Use %(name)s"), match), found], byHand]);
}
