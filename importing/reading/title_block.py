"""The lines around a table: labelled details, banners, footers and signatures."""

import re
from dataclasses import dataclass, field

from hazop.methods.text import fold
from importing.reading.headings import words_of
from importing.reading.lists import without_outline_number
from importing.reading.meanings import DEVIATION_FIELDS, NODE_FIELDS, STUDY_FIELDS
from importing.reading.sheet import own_cells
from importing.reading.vocabulary import HEADINGS, TITLE_BLOCK_LABELS

_NODE_TERMS = ("node_title", "node", "subsystem", "system", "equipment")
_DETAILS = (*_NODE_TERMS, *NODE_FIELDS, *DEVIATION_FIELDS, *STUDY_FIELDS)
_NUMBERED_NODE = re.compile(
    r"(?:node|nó|nodo|subsystem|subsistema|no(?=\s*\d+\s*:))\s*(?:n[oº°]\.?|#)?\s*\(?\d+(?:\.\d+)*[a-z]?\)?"
    r"(?:\s*[:.–—-]\s*|\s+|$)(?P<title>.*)",
    re.IGNORECASE | re.DOTALL,
)
_FOOTER = re.compile(
    r"(?:notes?|notas?|obs|legend|legenda|leyenda|key|source|fonte|fuente|date|data|fecha|rev\w*)\.? ?\d* ?:"
    r"|(?:page|pagina|pag|sheet|folha|hoja)\.?:? ?\d+(?: ?(?:of|de|/) ?\d+)?$"
    r"|(?:printed|generated|exported|impresso|gerado|impreso|generado) (?:on|by|at|em|por|el)\b"
    r"|(?:confidential|confidencial|continued|continua|end of \w+|total(?: \w+)?:? ?\d*)\W*$|\*+ ?\w|©"
)
_SIGNATURE = re.compile(
    r"(?:(?:prepared|checked|approved|reviewed|signed|recorded) by|(?:elabor|verific|aprov|aprob"
    r"|revis|prepar)"
    r"ado(?: por)?|signatures?|assinaturas?|firmas?)(?: ?:|\W*$)"
    r"|(?:(?:team|study|hazop) )?(?:chair(?:man|person)?|facilita[td]or|leader|lider|scribe|secretar[yi]\w*"
    r"|coordenador|coordinador|name|nome|nombre) ?:|_{4,}"
)


@dataclass(slots=True)
class TitleBlock:
    """`unread` has the row, from 1, and the text of all that is not one of the `details`."""

    details: dict[str, str] = field(default_factory=dict)
    unread: list[tuple[int, str]] = field(default_factory=list)
    # The one of `unread` that turned out to name a node.
    taken: tuple[int, str] | None = None
    _rows: dict[str, int] = field(default_factory=dict)

    @property
    def has_banner(self) -> bool:
        """Whether it ends in a text alone on its line that is no footer."""
        if not self.unread:
            return False
        number, text = self.unread[-1]
        is_alone = len(self.unread) == 1 or self.unread[-2][0] != number
        return is_alone and not is_footer(text) and not is_signature(text)

    def read(self, number: int, row: list[str]) -> None:
        cells = [text for _, text in own_cells(row)]
        while cells:
            text = cells.pop(0)
            name, value = labelled(text)
            if name and not value and cells and not _is_label(cells[0]):
                value = cells.pop(0)
            if name is None:
                self.unread.append((number, text))
            elif value or _NUMBERED_NODE.fullmatch(text):
                if name in (*_NODE_TERMS, "deviation"):
                    value = without_outline_number(value) or value
                self.details[name] = value or text.rstrip(": ")
                self._rows[name] = number

    @property
    def left_over(self) -> list[tuple[int, str]]:
        """All that has no place in the study."""
        spare = [
            term
            for term in _NODE_TERMS
            if term != "system" and self.details.get(term, self.node) != self.node
        ]
        unread = [entry for entry in self.unread if entry != self.taken]
        return unread + [(self._rows[term], self.details[term]) for term in spare]

    @property
    def node(self) -> str:
        return next((self.details[term] for term in _NODE_TERMS if term in self.details), "")


def labelled(text: str) -> tuple[str | None, str]:
    """The detail that a cell labels, and its value if that is in the same cell.

    >>> labelled("NÓ 01: Bomba B-1"), labelled("Design intent")
    (('node', 'Bomba B-1'), ('design_intent', ''))
    """
    if numbered := _NUMBERED_NODE.fullmatch(text):
        return "node", numbered["title"].strip()
    label, _, value = text.partition(":")
    if len(label) > 40 or (fold(label).strip(".") == "no" and "ó" not in label.lower()):
        return None, ""
    phrase = " ".join(words_of(label))
    name = TITLE_BLOCK_LABELS.get(phrase) or HEADINGS.get(phrase) or HEADINGS.get(phrase.removesuffix("s"))
    is_a_value = ":" not in text and any(map(str.isdigit, label))
    return (name, value.strip()) if name in _DETAILS and not is_a_value else (None, "")


def _is_label(text: str) -> bool:
    name, value = labelled(text)
    if _NUMBERED_NODE.fullmatch(text):
        return False
    return text.endswith(":") or (name is not None and (bool(value) or name in ("node", *NODE_FIELDS)))


def starts_details(text: str) -> bool:
    """Whether a cell among the scenarios is a label, such as "Node 2" or "Design intent:"."""
    return bool(_NUMBERED_NODE.fullmatch(text)) or (":" in text[:41] and labelled(text)[0] is not None)


def is_footer(text: str) -> bool:
    return _FOOTER.match(fold(text[:60])) is not None


def is_signature(text: str) -> bool:
    return _SIGNATURE.match(fold(text[:60])) is not None
