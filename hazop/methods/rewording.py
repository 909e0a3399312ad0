"""Putting one noun for another in a sentence, with the words beside it made to agree."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from hazop.methods.languages import Language

# Placeholders, markup and code, whose names must stay.
_FIXED = r"%\(\w+\)|\{[^{}]*\}|<[^<>]*>|`[^`]*`"


class Noun(NamedTuple):
    article: str
    singular: str
    plural: str


class Rewording:
    """
    >>> from hazop.methods.languages import language_of
    >>> nouns = {Noun("a", "node", "nodes"): Noun("an", "area", "areas")}
    >>> Rewording(language_of("en"), nouns)("Add a node to %(node)s. Nodes: 2")
    'Add an area to %(node)s. Areas: 2'
    >>> nouns = {Noun("um", "nó", "nós"): Noun("uma", "área", "áreas")}
    >>> Rewording(language_of("pt"), nouns)("Este novo nó foi excluído dos nós marcados")
    'Esta nova área foi excluída das áreas marcadas'
    >>> nouns = {Noun("um", "desvio", "desvios"): Noun("uma", "falha", "falhas")}
    >>> Rewording(language_of("pt"), nouns)("O desvio-padrão de um desvio vazio")
    'O desvio-padrão de uma falha vazia'
    """

    def __init__(self, language: Language, nouns: Mapping[Noun, Noun]) -> None:
        self._grammar = grammar = language.grammar
        # By word, its replacement and the classes (genders) that it goes from and to.
        self._swaps: dict[str, tuple[str, int, int]] = {}
        articles = {article: place for place, article in enumerate(grammar.articles)}
        for old, new in nouns.items():
            # A noun that has no translation yet has an English article.
            classes = [articles.get(noun.article, 0) for noun in (old, new)]
            self._swaps |= {old[form]: (new[form], classes[0], classes[1]) for form in (1, 2)}
        before = "|".join(word for forms in grammar.leading for word in forms)
        endings = "|".join(ending for forms in grammar.endings for ending in forms)
        after = rf"(?P<after>(?: (?:{'|'.join(grammar.linking)}))* \w+(?:{endings})\b)?" if endings else ""
        set_phrase = rf"(?:{'|'.join(grammar.set_phrases)})\b"
        self._pattern = re.compile(
            rf"{_FIXED}|\b{set_phrase}"
            rf"|(?<![\w-])(?P<before>(?:(?:{before}) )*)(?!{set_phrase})"
            rf"(?P<noun>{'|'.join(sorted(map(re.escape, self._swaps), key=len, reverse=True))})\b{after}",
            re.IGNORECASE,
        )

    def __call__(self, text: str) -> str:
        return self._pattern.sub(self._swapped, text)

    def _swapped(self, found: re.Match[str]) -> str:
        if not found["noun"]:
            return found[0]
        noun, old, new = self._swaps[found["noun"].lower()]
        leading = {forms[old]: forms[new] for forms in self._grammar.leading}
        before = "".join(
            _cased(leading.get(word.lower(), word), word) + " " for word in found["before"].split()
        )
        after = found.groupdict().get("after") or ""
        for forms in self._grammar.endings:
            if after.endswith(forms[old]):
                after = after.removesuffix(forms[old]) + forms[new]
                break
        return before + _cased(noun, found["noun"]) + after


def _cased(word: str, like: str) -> str:
    return word[0].upper() + word[1:] if like[0].isupper() else word
