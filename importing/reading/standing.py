"""Whether what stands among the safeguards is one: it may be planned, missing, out of service or in doubt."""

import re
from functools import cache
from typing import Literal

from hazop.methods.text import fold
from importing.languages import alternatives, word_set
from importing.languages.screening import Screen
from importing.reading.phrases import answer_of

# A "weak" one is in place, as is one with no standing. The others are no safeguards.
Standing = Literal["", "planned", "absent", "unsure", "weak"]

_LABEL = re.compile(r"(?:^|(?<=[\n.;]))[ •*–-]*([^\W\d][^\n:.;]{1,40}?) ?:\s*")
_SENTENCE = re.compile(r"(?<=[^\W\d]{2}\.|\d{2}\.|.\)\.) +(?=[A-ZÀ-Ý])")
_LONGEST = 500


@cache
def _signs() -> Screen[Standing]:
    """The first that fits holds."""
    protection = f"(?:{alternatives('protection')}|{alternatives('safeguard', 'contents')})"
    signs: dict[Standing, str] = {
        "planned": rf"^{alternatives('order')} |{alternatives('planned')}",
        "absent": rf"^{alternatives('negation')} (?:[\w-]+ ){{0,3}}?{protection}|{alternatives('absent')}",
        "unsure": alternatives("unsure"),
        "weak": rf"^{alternatives('negation')} |{alternatives('weak')}",
    }
    return Screen(signs)


def standing_of(text: str) -> Standing:
    """
    >>> [*map(standing_of, ("Fit a trip", "LSH-2 (out of service)", "Bund?", "No-flow alarm"))]
    ['planned', 'absent', 'unsure', '']
    """
    return next(iter(_signs().found_in(fold(text[:_LONGEST]))), "")


def tells_of_a_fault(note: str) -> bool:
    """Whether it says of something that it is out of service. A note that starts with "None" does not."""
    return standing_of(f"it {note}") == "absent"


def standing_marked(mark: str, *, is_asked: bool = False) -> Standing:
    """By a cell beside it, such as "Proposed". With `is_asked` its heading asks whether it is in place."""
    if is_asked and answer_of(mark) is False:
        return "absent"
    return "planned" if fold(mark) in word_set("planned") else standing_of(f"({mark})")


def split_planned(cell: str) -> tuple[str, str]:
    """What is in place and what is planned, where labels or sentences divide a cell between the two.

    >>> split_planned("Existing: Bund\\nProposed:\\n- Trip\\n- Alarm"), split_planned("Bund. Consider a trip")
    (('Bund', '- Trip\\n- Alarm'), ('Bund.', 'Consider a trip'))
    """
    if ":" not in cell and ". " not in cell:
        return cell, ""
    parts: dict[bool, list[str]] = {False: [], True: []}
    start, is_planned, is_divided = 0, False, False
    for label in _LABEL.finditer(cell) if ":" in cell else ():
        if (heads_planned := _heads_planned(label[1])) is not None:
            parts[is_planned].append(cell[start : label.start()])
            is_one = heads_planned and not re.search("[\n;]", cell[label.start(1) :])
            start, is_planned, is_divided = label.start(1) if is_one else label.end(), heads_planned, True
    if is_divided:
        parts[is_planned].append(cell[start:])
    elif "\n" not in cell and ";" not in cell and len(sentences := _SENTENCE.split(cell)) > 1:
        asked = (at for at, each in enumerate(sentences) if re.match(f"{alternatives('order')} ", fold(each)))
        if not (at := next(asked, 0)):
            return cell, ""
        return " ".join(sentences[:at]), " ".join(sentences[at:])
    else:
        return cell, ""
    in_place, planned = ("\n".join(filter(None, map(str.strip, texts))) for texts in parts.values())
    return in_place, planned


def _heads_planned(label: str) -> bool | None:
    """None if it is no such label."""
    for name in ("planned_label", "existing_label"):
        if re.fullmatch(alternatives(name), fold(label)):
            return name == "planned_label"
    return None
