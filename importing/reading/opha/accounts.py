"""An Open-PHA study laid out as sheets, a line to a record, with what each of its values became.

The IDs that tie its records together are no values. Those that name a level are shown as its code.
"""

import re
from collections.abc import Iterator

from importing.cells.sheet import Sheet, check_extent
from importing.problems import Place
from importing.reading.ledger import Ledger, passed
from importing.reading.numbers import is_number
from importing.reading.opha.fields import NOT_TEXT, Record, label_of, records_of, text_of

_CHILDREN = ("Deviations", "Causes", "Consequences")
_RECOMMENDATION = "(?:Pha|Lopa)_Recommendation"
# The first that fits a key gives its fate. Any other goes with the rest of its record.
_FATES = {
    re.compile(keys): fate
    for keys, fate in {
        "Study_Name": "title",
        "Pha_Type": "method",
        "General_Notes": "assumptions",
        "Facility(?:_Location)?|Site|Plant|Unit(?:__Group)?|Sub__Unit": "site",
        "Node_Description": "node",
        "Intention": "design_intent",
        "Boundary": "boundaries",
        "Deviation": "deviation",
        "Guide_Word": "guide_word",
        "Parameter": "parameter",
        "Cause": "cause",
        "Consequence": "consequence",
        "Likelihood_ID.*": "likelihood",
        r"\w+_Severity_ID.*": "severity",
        "Frequency": "initiating_frequency",
        r"Tmel(?:_[A-Za-z]+)?": "tolerable_frequency",
        "Lopa_Required": "initiating_frequency",
        "Safeguard": "safeguard",
        "Ipl_Tag": "tag",
        rf"Pfd|{_RECOMMENDATION}_Pfd": "pfd",
        "Is_Ipl|Safeguard_(?:Independent|Effective|Auditable)": "is_layer",
        _RECOMMENDATION: "recommendation",
        f"{_RECOMMENDATION}_Responsible_Party": "owner",
        f"{_RECOMMENDATION}_Due_Date": "due",
        f"{_RECOMMENDATION}_Status": "status",
        f"{_RECOMMENDATION}_Comments": "response",
        "Risk_Rank_ID.*|(?:Mel|Rrf|Lopa_Ratio).*": passed("recalculated"),
    }.items()
}
_OF_A_LIST = {"Enabling_Events": "enabling", "Conditional_Modifiers": "modifier", "Alarp_Analysis": "alarp"}
_FIGURES = {"pfd": "probability", "initiating_frequency": "frequency", "tolerable_frequency": "frequency"}


class Accounts:
    def __init__(self, codes: dict[str, str], *, uses_credits: bool) -> None:
        self._codes, self._uses_credits = codes, uses_credits
        self._lines: dict[str, list[dict[str, tuple[str, str]]]] = {}
        self._entered: set[int] = set()
        self._fates: dict[str, str] = {}

    def next_place(self, sheet: str) -> Place:
        return Place(sheet, len(self._lines.get(sheet, ())) + 1)

    def enter(self, sheet: str, *records: tuple[Record, str], instead: dict[str, str] | None = None) -> None:
        """A line of those not entered yet, each with the fate of its other values."""
        line: dict[str, tuple[str, str]] = {}
        for record, rest in records:
            if id(record) not in self._entered:
                self._entered.add(id(record))
                line |= {
                    label: (text, (instead or {}).get(fate, fate))
                    for label, text, fate in self._values(record, rest)
                }
        self._lines.setdefault(sheet, []).append(line)

    def pass_over(self, sheet: str, record: Record, fate: str) -> None:
        """All of it, and all that it holds, has one fate."""
        lines, holders = self._lines.setdefault(sheet, []), [record]
        while holders:
            holder = holders.pop()
            values = ((key, text_of(holder, key)) for key in holder if not re.search("(?:^|_)IDs?$", key))
            if line := {label_of(key): (text, fate) for key, text in values if text}:
                lines.append(line)
            for key, value in reversed(holder.items()):
                holders += [value] if isinstance(value, dict) else records_of(holder, key)[::-1]

    def _values(self, record: Record, rest: str) -> Iterator[tuple[str, str, str]]:
        for key in record:
            if text := text_of(record, key):
                fate = self._fate(key, text, rest)
                if fate:
                    yield label_of(key), self._codes.get(text, text) if "_ID" in key else text, fate
            elif key not in _CHILDREN and not key.endswith("_IDs"):
                yield from self._listed(record, key)

    def _listed(self, record: Record, key: str) -> Iterator[tuple[str, str, str]]:
        field = next((field for start, field in _OF_A_LIST.items() if key.startswith(start)), "")
        for count, item in enumerate(records_of(record, key), 1):
            for name in (name for name in item if text_of(item, name) and not name.endswith("ID")):
                is_figure = "Credit" in name if self._uses_credits else name.endswith("_Probability")
                is_read = field and (field == "alarp" or is_figure or name.endswith("_Description"))
                yield (
                    f"{label_of(name)} ({label_of(key)} {count})",
                    text_of(item, name),
                    field if is_read else passed("other_table"),
                )

    def _fate(self, key: str, text: str, rest: str) -> str:
        if key not in self._fates:
            self._fates[key] = next((fate for keys, fate in _FATES.items() if keys.fullmatch(key)), "")
        fate = self._fates[key]
        if "Credit" in key or fate == "pfd":
            fate = "pfd" if self._uses_credits == ("Credit" in key) else passed("recalculated")
        if fate in _FIGURES and key != "Lopa_Required" and not is_number(text, _FIGURES[fate]):
            return "extra"
        if fate or not NOT_TEXT.search(key):
            return fate or rest
        return "" if re.search("ID$|_I[Dd]", key) else passed("setting")

    def ledger(self) -> Ledger:
        sheets, fates = [], []
        for name, lines in self._lines.items():
            columns = {
                title: at for at, title in enumerate(dict.fromkeys(each for line in lines for each in line))
            }
            check_extent(1, len(lines) * len(columns), name)
            rows = [[line[title][0] if title in line else "" for title in columns] for line in lines]
            sheets.append(Sheet(name, rows if columns else [], titles=[*columns]))
            fates.append(
                {
                    (row, columns[title]): fate
                    for row, line in enumerate(lines)
                    for title, (_, fate) in line.items()
                }
            )
        ledger = Ledger(sheets)
        for each, cells in zip(ledger.sheets, fates, strict=True):
            each.cells = cells
        return ledger
