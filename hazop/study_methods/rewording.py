"""A message is written once, in HAZOP's words. Inside `speaking(method)`, gettext uses the method's.

That happens before users' text is put into a message, so their words are never touched. A message with a
context (`pgettext`) is left as it is.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache
from typing import Any

from django.utils import translation
from django.utils.translation import pgettext_lazy
from django.utils.translation.trans_real import CONTEXT_SEPARATOR, DjangoTranslation

from hazop.methods.languages import language_of
from hazop.methods.rewording import Noun, Rewording
from hazop.study_methods import METHODS
from hazop.study_methods.method import Term

HAZOP_WORDS = {
    "node": Term(pgettext_lazy("term", "a node"), pgettext_lazy("term", "nodes")),
    "deviation": Term(pgettext_lazy("term", "a deviation"), pgettext_lazy("term", "deviations")),
    "cause": Term(pgettext_lazy("term", "a cause"), pgettext_lazy("term", "causes")),
    "consequence": Term(pgettext_lazy("term", "a consequence"), pgettext_lazy("term", "consequences")),
    "parameter": Term(pgettext_lazy("term", "a parameter"), pgettext_lazy("term", "parameters")),
    "guide word": Term(pgettext_lazy("term", "a guide word"), pgettext_lazy("term", "guide words")),
    "design intent": Term(pgettext_lazy("term", "a design intent"), pgettext_lazy("term", "design intents")),
    "likelihood": Term(pgettext_lazy("term", "a likelihood"), pgettext_lazy("term", "likelihoods")),
}

_DJANGOS_OWN = {name: getattr(DjangoTranslation, name) for name in ("gettext", "ngettext")}
_method: ContextVar[str | None] = ContextVar("method", default=None)


@contextmanager
def speaking(method: str | None) -> Iterator[None]:
    """`method` is a study's. With None, messages come as they were written."""
    token = _method.set(method if method in METHODS and METHODS[method].words else None)
    try:
        yield
    finally:
        _method.reset(token)


@lru_cache(maxsize=20_000)
def reworded(method: str, language: str, source: str, text: str) -> str:
    """`text` translates `source`. Only the words that `source` has count: another language may reuse them."""
    if CONTEXT_SEPARATOR in source:
        return text
    words = tuple(
        word for word in METHODS[method].words if re.search(rf"\b{word}s?\b", source, re.IGNORECASE)
    )
    return _rewording(method, language, words)(text) if words else text


@cache
def _rewording(method: str, language: str, words: tuple[str, ...]) -> Rewording:
    with translation.override(language):
        nouns = {_noun(HAZOP_WORDS[word]): _noun(METHODS[method].words[word]) for word in words}
    return Rewording(language_of(language), nouns)


def _noun(term: Term) -> Noun:
    article, singular = str(term.with_article).split(" ", 1)
    return Noun(article, singular, str(term.plural))


def reword_translations() -> None:
    """Django has no hook between a catalogue and its callers, so its catalogue class gets one."""

    def hooked(translate: Callable[..., str]) -> Callable[..., str]:
        def in_the_methods_words(catalogue: Any, source: str, *plural: Any) -> str:
            text, method = translate(catalogue, source, *plural), _method.get()
            return reworded(method, catalogue.language(), source, text) if method else text

        return in_the_methods_words

    for name in _DJANGOS_OWN:
        setattr(DjangoTranslation, name, hooked(_DJANGOS_OWN[name]))
