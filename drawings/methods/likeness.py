"""When two teams' deviations, or their consequences, say the same. English and Portuguese."""

import re
from functools import lru_cache

from hazop.methods.text import fold

_WORD = re.compile(r"\b[a-z]{2,}\b(?!-?\d)")
_SMALL = re.compile(
    r"the|an|of|in|on|at|to|and|or|with|from|by|is|are|d[eoa]s?|em|na|os|as|ao|com|para|por|ou"
)
_SAME = {
    word: words.split()[0]
    for words in (
        "high more higher increased excess over alta alto maior mais elevada elevado",
        "low less lower reduced baixa baixo menor menos",
        "no none zero nenhum nenhuma sem ausencia nula nulo",
        "reverse back reverso reversa inverso",
        "flow flowrate vazao fluxo",
        "pressure pressao",
        "temperature temperatura temp",
        "level nivel",
        "composition composicao",
    )
    for word in words.split()
}
_GUIDE_WORDS = {"high", "low", "no", "reverse"}
_FEWEST_TO_DIFFER = 4


@lru_cache(maxsize=16_384)
def words_of(text: str) -> frozenset[str]:
    words = (_SAME.get(each, each) for each in _WORD.findall(fold(text)) if not _SMALL.fullmatch(each))
    return frozenset(each.removesuffix("s") if len(each) > 4 else each for each in words)


def deviation_key(text: str) -> str:
    """
    >>> deviation_key("More pressure in the tank"), deviation_key("Pressão alta")
    ('high pressure', 'high pressure')
    """
    words = words_of(text)
    usual = words & set(_SAME.values())
    return " ".join(sorted(usual if usual & _GUIDE_WORDS and usual - _GUIDE_WORDS else words))


@lru_cache(maxsize=4096)
def usual_deviations(text: str) -> frozenset[str]:
    """Of flow, pressure, temperature and level. One heading may stand for several.

    >>> sorted(usual_deviations("No/less flow")), sorted(usual_deviations("Nível alto no vaso"))
    (['low flow', 'no flow'], ['high level'])
    """
    words = words_of(text)
    guides = words & _GUIDE_WORDS
    found = {
        f"{guide} {each}" for guide in guides for each in words & {"flow", "pressure", "temperature", "level"}
    }
    # "No" is Portuguese for "in the".
    wrong = {"no flow"} if "high" in guides else set()
    return frozenset(e for e in found - wrong if e.endswith("flow") or e.startswith(("high", "low")))


def consequence_keys(words: frozenset[str]) -> set[frozenset[str]]:
    """Two consequences are alike if they share one: the same words apart from tags, give or take one."""
    if len(words) < _FEWEST_TO_DIFFER:
        return {words} if words else set()
    # "No release" is not like "release".
    return {words, *(words - {each} for each in words - _GUIDE_WORDS - {"not", "nao"} if len(words) < 30)}
