"""The lines around a table: labelled details, banners, footers and signatures."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from hazop.methods.text import fold
from importing.cells.sheet import Position, Sheet, own_cells
from importing.languages import alternatives, pattern, spellings, word_set
from importing.reading.headings import sense_of, words_of
from importing.reading.lists import split_outline_number, without_outline_number
from importing.reading.meanings import DEVIATION_FIELDS, NODE_FIELDS, STUDY_FIELDS

_NODE_SENSES = ("node_title", "node", "subsystem", "procedure", "system", "equipment", "item", "area")
_DETAILS = (*_NODE_SENSES, "node_number", *NODE_FIELDS, *DEVIATION_FIELDS, *STUDY_FIELDS)
_SAME_AS = {
    "function": "design_intent",
    "hazard": "deviation",
    "failure_mode": "deviation",
    "topic": "deviation",
}
_SAME_AS |= {"step": "parameter"}
_NUMBERED_NODE = re.compile(
    rf"{alternatives('node')}\s*(?:n[oº°r]\.?|#)?\s*\(?(?P<number>\d+(?:\.\d+)*[a-z]?)\)?"
    r"(?:\s*[:.–—]\s*|\s*-\s+|\s+|$)(?P<title>.*)",
    re.IGNORECASE | re.DOTALL,
)
_CONTINUED = re.compile(r"\s*[(–-]\s*cont(?:\.|'?d\.?|inu\w+)?\)?$", re.IGNORECASE)


class Unread(NamedTuple):
    """`reason` is one of the ledger's."""

    at: Position
    text: str
    reason: str
    is_heading: bool = False


@dataclass(slots=True)
class TitleBlock:
    details: dict[str, str] = field(default_factory=dict)
    unread: list[Unread] = field(default_factory=list)
    # Every value that had a label, with the detail that it gives, and the cells of the labels.
    labelled: list[tuple[Position, str, str]] = field(default_factory=list)
    labels: list[Position] = field(default_factory=list)

    @property
    def banner(self) -> Unread | None:
        """Its last text that stands alone on its line, if that could be a title. A heading goes first."""
        banners = [each for each in self.unread if each.reason == "banner" and not is_aside(each.text)]
        last = next((each for each in reversed(banners) if each.is_heading), banners[-1] if banners else None)
        return last if last and (last.is_heading or last.at[0] == self.unread[-1].at[0]) else None

    def is_ended_by(self, text: str) -> bool:
        """Whether a line that starts so is about the next node or deviation."""
        name, value = labelled(text)
        is_another = bool(value or node_number_in(text)) and without_outline_number(
            value
        ) != self.details.get(name or "")
        has_one = name in self.details or (
            name == "node" and "deviation" in self.details and bool(self.details["deviation"])
        )
        return name in ("node", "deviation") and is_another and has_one

    def read(self, sheet: Sheet, index: int, reason: str = "") -> None:
        """With a `reason`, the line is known to hold no details."""
        cells = own_cells(sheet.rows[index])
        is_alone = len(cells) == 1
        follows_a_number = False
        while cells:
            column, text = cells.pop(0)
            name, value = (None, "") if reason else labelled(text)
            if follows_a_number and cells and _names_a_title(text):
                name, value = "node_title", ""
            if name is None:
                found = reason or _reason(
                    text, is_alone=is_alone, is_prose=index in sheet.prose - sheet.headings
                )
                self.unread.append(Unread((index, column), text, found, index in sheet.headings))
                continue
            number = node_number_in(text)
            if not value and cells and not _is_label(cells[0][1]):
                self.labels.append((index, column))
                column, value = cells.pop(0)
            if not (value or number):
                self.labels.append((index, column))
                continue
            follows_a_number = name in ("node", "node_number") and (value or number).isdecimal()
            if name in _NODE_SENSES:
                own_number, value = split_node_title(_CONTINUED.sub("", value))
                self.details["node_number"] = number or own_number or self.details.get("node_number", "")
            elif name == "deviation":
                number, rest = split_outline_number(value)
                self.details["deviation_number"] = number or "".join(
                    re.findall(r"\d[\d.]*(?=\s*:)", text)[:1]
                )
                value = rest or value
            if name in NODE_FIELDS and name in self.details and self.details[name] != value:
                self.details[name] += f"\n{value}"
            else:
                self.details[name] = value or text.rstrip(": ")
            self.labelled.append(((index, column), name, value or text.rstrip(": ")))

    @property
    def node(self) -> str:
        titles = [self.details[sense] for sense in _NODE_SENSES if sense in self.details]
        # "Node: 3" and "Description: Feed line" in one block.
        if titles and titles[0].isdecimal() and len(titles) > 1:
            return titles[1]
        return titles[0] if titles else ""

    @property
    def node_number(self) -> str:
        number = self.details.get("node", "")
        return self.details.get("node_number") or (number if number.isdecimal() else "")


def _reason(text: str, *, is_alone: bool, is_prose: bool) -> str:
    if is_signature(text):
        return "signature"
    if is_footer(text):
        return "footer"
    return (
        "banner" if is_alone and not (is_prose and (text.endswith(".") or len(text) > 100)) else "title_block"
    )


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
    name = spellings("details").get(phrase) or spellings("headings").get(phrase.removesuffix("s"))
    name = name or spellings("headings").get(phrase) or (sense_of(label) if ":" in text else "")
    name = name or "node" * _is_about_the_node(words_of(label))
    name = "node_title" if name == "description" and ":" in text else _SAME_AS.get(name, name)
    is_a_value = ":" not in text and any(map(str.isdigit, label))
    return (name, value.strip()) if name in _DETAILS and not is_a_value else (None, "")


def _names_a_title(text: str) -> bool:
    return fold(text).rstrip(" :") in word_set("naming") or sense_of(text) == "description"


def _is_about_the_node(words: list[str]) -> bool:
    """As "Node No. & Title" and "Section under study" are."""
    is_studied = not word_set("studied").isdisjoint(words)
    rest = [
        word
        for word in words
        if not (
            word in word_set("studied")
            or _names_a_title(word)
            or re.fullmatch(alternatives("conjunction"), word)
        )
    ]
    sense = spellings("headings").get(rest[0]) if len(words) > 1 and len(rest) == 1 else ""
    return sense == "node" or (is_studied and sense in _NODE_SENSES)


def node_number_in(text: str) -> str:
    numbered = _NUMBERED_NODE.fullmatch(text)
    return numbered["number"] if numbered else ""


def split_node_title(text: str) -> tuple[str, str]:
    """
    >>> split_node_title("Node 2: Pump"), split_node_title("3. Tank"), split_node_title("Node 4")
    (('2', 'Pump'), ('3', 'Tank'), ('4', 'Node 4'))
    """
    if numbered := _NUMBERED_NODE.fullmatch(text):
        is_set_off = text[numbered.end("number") : numbered.start("title")].strip()
        # "Area 51 pumps" is a name.
        if is_set_off or not numbered["title"] or text[0] in "Nn":
            return numbered["number"], numbered["title"].strip() or text
    number, title = split_outline_number(re.sub(r"^(\d{1,3}) ?[–—:/-] +(?=\D)", r"\1. ", text))
    return (number, title) if number and title else (number, text)


def _is_label(text: str) -> bool:
    name, value = labelled(text)
    if _NUMBERED_NODE.fullmatch(text):
        return False
    return text.endswith(":") or (name is not None and (bool(value) or name in ("node", *NODE_FIELDS)))


def starts_details(text: str) -> bool:
    """Whether a cell among the scenarios is a label, such as "Node 2" or "Design intent:"."""
    return bool(_NUMBERED_NODE.fullmatch(text)) or (":" in text[:41] and labelled(text)[0] is not None)


def is_footer(text: str) -> bool:
    return pattern("footer").match(fold(text[:60])) is not None


def is_signature(text: str) -> bool:
    return pattern("signature").match(fold(text[:60])) is not None


def is_aside(text: str) -> bool:
    """Such as "Meeting resumed after lunch"."""
    return pattern("aside").search(fold(text[:120])) is not None
