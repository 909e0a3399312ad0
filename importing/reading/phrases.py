"""What people write in cells in place of content: "as above", "none", "no credible cause"."""

import re

from hazop.methods.text import fold
from importing.reading.study import Status
from importing.reading.vocabulary import CATEGORY_INITIALS, CATEGORY_WORDS, spellings

_DITTO = re.compile(
    r"(?:(?:same )?as (?:above|before|previous)|see above|same|ditto|-do-"
    r"|idem(?: (?:ao )?(?:anterior|acima))?"
    r"|(?:como|conforme|ver|vide) acima|(?:o )?mesmo(?: (?:que )?(?:acima|anterior))?"
    r"|igual(?: (?:ao|al|que el) anterior| acima)?|(?:como|ver) arriba|\"|''|“|”|〃|↑)"
)
_NOTHING = re.compile(
    r"[-–—_. ]*|n/?a|n\.a|none(?: (?:identified|required|needed))?|nil|null|#n/a|not applicable"
    r"|nenhuma?|ningun[ao]"
    r"|nao (?:ha|existem?|se aplica|aplicavel)|no (?:hay|aplica)"
    r"|(?:no|sem|sin|nenhuma|ninguna|nao (?:ha|existem?)|no (?:hay|existen?)) (?:further |existing "
    r"|additional )?"
    r"(?:safeguards?|recommendations?|actions?|salvaguardas?|recomenda\w+|acoes|acciones)"
    r"(?: (?:identified|required|needed|identificadas?|(?:para|for) (?:este|this) \w+))?"
)
_NO_CAUSE = re.compile(
    r"no (?:credible|plausible|realistic) causes?|no causes?(?= identified|\W*$)|not credible\b"
    r"|(?:sem|sin|nenhuma|ninguna|nao (?:ha|existem?)|no (?:hay|existen?)) causas?"
    r"(?: (?:crive\w+|credive\w+|plausi\w+|creibles?|identificadas?)|\W*$)"
    r"|nao foram identificadas causas"
    r"|(?:n/a|not applicable|none identified|nao (?:se aplica|aplicavel)|no aplica)(?=\.?$| [-–] |: )"
)
_PENDING = re.compile(r"\?+|tb[acd]|unknown|pending|a definir|pendente|desconhecid[ao]|por definir|n/?d")
_STATUSES: dict[Status, str] = {
    "open": "open, new, pending, not started, proposed, to do, aberta, aberto, em aberto, pendente, abierta, "
    "abierto, pendiente",
    "in_progress": "in progress, ongoing, started, under review, em andamento, em curso, en curso, "
    "en progreso",
    "done": "done, closed, complete, completed, implemented, concluida, concluido, fechada, fechado, feita, "
    "implementada, cerrada, cerrado, completada",
    "verified": "verified, verificada, verificado",
    "rejected": "rejected, cancelled, canceled, declined, rejeitada, rejeitado, cancelada, rechazada",
}
_STATUS_OF = {text: status for status, texts in _STATUSES.items() for text in texts.split(", ")}
_ANSWERS = spellings(
    {"yes": "yes, y, true, x, 1, sim, s, si, verdadeiro, ✓", "no": "no, n, false, 0, nao, falso"}
)


def is_ditto(text: str) -> bool:
    return (
        len(text) < 25 and not text[-1:].isdigit() and _DITTO.fullmatch(fold(text).strip("(). ")) is not None
    )


def is_nothing(text: str) -> bool:
    may_be = len(text) < 60 and (text[:1] in "nNsS#" or not text[0].isalnum())
    return may_be and _NOTHING.fullmatch(fold(text).rstrip(".")) is not None


def is_pending(text: str) -> bool:
    return _PENDING.fullmatch(fold(text).rstrip(".")) is not None


def closes_deviation(text: str) -> bool:
    return text[:1] in "nNsS" and _NO_CAUSE.match(fold(text[:60])) is not None


def gives_a_reason(text: str) -> bool:
    """Whether a text that closes a deviation says more than that."""
    return re.sub(r"identifi\w+|\W", "", _NO_CAUSE.sub("", fold(text))) != ""


def status_of(text: str) -> Status | None:
    return _STATUS_OF.get(fold(re.sub("[_.-]", " ", text)))


def answer_of(text: str) -> bool | None:
    answer = _ANSWERS.get(fold(text))
    return None if answer is None else answer == "yes"


def category_of(text: str) -> str | None:
    return CATEGORY_WORDS.get(fold(text)) or CATEGORY_INITIALS.get(fold(text))
