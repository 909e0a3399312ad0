"""What each column of a table means, judged by its heading, its neighbours and its values."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, islice

from hazop.methods.text import fold
from importing.reading.headings import RATING_TERMS, recognise
from importing.reading.levels import risk_rank
from importing.reading.lists import split_list
from importing.reading.meanings import EXTRA, FIELDS, LOPA_FIELDS, RATING_FIELDS, Meaning
from importing.reading.numbers import decimal_mark_of, read_number
from importing.reading.phrases import answer_of, category_of, is_ditto, is_nothing
from importing.reading.problems import Place, Warnings
from importing.reading.sheet import column_letter
from importing.reading.stages import settle_stages
from importing.reading.tables import Table
from importing.reading.vocabulary import CATEGORY_INITIALS, CATEGORY_WORDS

# For each field, the terms that can fill it, the best first.
_CANDIDATES = {
    "node": ("node_title", "node", "subsystem", "system", "equipment", "area"),
    "consequence": ("consequence", "effect", "outcome", "scenario"),
    "deviation": ("deviation", "hazard", "effect", "scenario"),
}
_WITHIN_GROUP = {
    ("recommendation", "number"): "recommendation_number",
    ("enabling", "likelihood"): "enabling_probability",
    ("modifier", "likelihood"): "modifier_probability",
    ("consequence", "category"): "category",
}
_RISK_WITHIN_GROUP = re.compile(r"rating|rank(?:ing)?|level|class\w*|score|total|nivel|grau|nr|gr")
_LEVEL_CODE = re.compile(r".|[IVX]{2,3}")
_REPEATABLE = ("extra", "ignore", "safeguard", "recommendation", "notes", "severity")
_CONSEQUENCE = re.compile(r"\b(?:conse[qc]uen|ef+ec?i?t|impact)")
_POSITION = re.compile(r"[\d.,]+")


@dataclass
class Column:
    """`values` are its distinct texts in file order. `term` is what its heading alone said."""

    index: int
    name: str
    values: list[str]
    meaning: Meaning = EXTRA
    term: str = ""
    is_chosen: bool = False
    # For a column that is not in the file, the one that it was split from.
    source: int | None = None

    @property
    def letter(self) -> str:
        return column_letter(self.index if self.source is None else self.source)

    @cached_property
    def decimal_mark(self) -> str:
        return decimal_mark_of(self.values[:2000])

    @cached_property
    def sample(self) -> list[str]:
        return list(
            islice((text for text in self.values if not is_nothing(text) and not is_ditto(text)), 200)
        )

    def becomes(self, field: str) -> None:
        self.meaning = self.meaning._replace(field=field) if field in RATING_TERMS else Meaning(field)


def read_columns(table: Table, chosen: dict[str, str], warnings: Warnings) -> list[Column]:
    def warn(code: str, column: Column, **parameters: str) -> None:
        place = Place(table.sheet.name, table.header.end, column.letter)
        warnings.add(code, place, name=column.name, **parameters)

    columns = _named_columns(table)
    is_verbatim = table.is_verbatim
    for column in columns:
        labels = table.header.labels[column.index]
        column.meaning = _from_labels(labels)
        column.term = column.meaning.field
        if column.name in chosen:
            column.meaning, column.is_chosen = Meaning.parse(chosen[column.name]) or EXTRA, True
        elif not labels:
            warn("column_unnamed", column)
        elif labels[0].lower().startswith("extra: "):
            column.meaning, column.name = EXTRA, column.name[len("extra: ") :]
        elif not is_verbatim:
            _check_values(column, table)
        if column.meaning.field in ("system", "equipment", "area") and any(
            "node" in block.details for block in table.blocks.values()
        ):
            column.becomes("extra")
    if not is_verbatim:
        _read_initials(columns, table)
        _find_consequence(columns)
    _fill_fields(columns)
    guessed = [column for column in columns if not column.is_chosen]
    for column in guessed:
        if column.meaning.field == "calculated":
            column.becomes("ignore")
            if column.values:
                warn("column_recalculated", column)
        elif column.meaning.field not in FIELDS:
            column.meaning = EXTRA
    meanings, unsure = settle_stages([column.meaning for column in columns])
    for position, (column, meaning) in enumerate(zip(columns, meanings, strict=True)):
        column.meaning = meaning
        if position in unsure and column.values:
            warn("stage_guessed", column, stage=meaning.stage)
    taken = {column.meaning for column in columns if column.is_chosen}
    for column in guessed:
        field = column.meaning.field
        if field == "risk" and not is_verbatim and not all(map(risk_rank, column.sample)):
            # Left for `split_combined`.
            continue
        if column.meaning in taken and field not in _REPEATABLE:
            if field in (*RATING_FIELDS, *LOPA_FIELDS, "pfd", "cause") and column.values:
                warn("column_repeated", column)
            column.meaning = EXTRA
        taken.add(column.meaning)
    return columns


def _named_columns(table: Table) -> list[Column]:
    columns = []
    seen: Counter[str] = Counter()
    cells_by_column = zip(*table.lines, strict=True) if table.lines else [()] * len(table.header.labels)
    for index, (labels, cells) in enumerate(zip(table.header.labels, cells_by_column, strict=True)):
        values = list(filter(None, dict.fromkeys(cells)))
        if labels or values:
            name = " / ".join(labels[-2:] if len(labels) > 3 else labels) or f"Column {column_letter(index)}"
            seen[name] += 1
            columns.append(Column(index, name if seen[name] == 1 else f"{name} ({seen[name]})", values))
    return columns


def _from_labels(labels: tuple[str, ...]) -> Meaning:
    if not labels:
        return EXTRA
    if len(labels) > 1 and labels[-1][0] in "([":
        # A row of units.
        with_unit = _from_labels((*labels[:-2], " ".join(labels[-2:])))
        is_bare = not re.search(r"[^\W\d]", labels[-1])
        return _from_labels(labels[:-1]) if is_bare else with_unit
    groups = [meaning for label in labels[:-1] if (meaning := recognise(label))]
    group = groups[-1] if groups else EXTRA
    leaf = recognise(labels[-1])
    stage = next((meaning.stage for meaning in (leaf, *reversed(groups)) if meaning and meaning.stage), "")
    category = category_of(labels[-1])
    if category and group.field == "severity" and labels[-1].upper() != "S":
        return Meaning("severity", stage, category)
    if group.field in ("risk", "") and _RISK_WITHIN_GROUP.fullmatch(fold(labels[-1])):
        return Meaning("risk", stage, group.category)
    if leaf is None:
        if fold(labels[-1]) == "tag" and group.field in ("safeguard", "layer"):
            return Meaning("tag")
        whole = recognise(" ".join(labels[-2:])) if groups else None
        return whole._replace(stage=whole.stage or stage) if whole and whole.field else EXTRA
    if (group.field, leaf.field) in _WITHIN_GROUP:
        return Meaning(_WITHIN_GROUP[group.field, leaf.field], category=group.category)
    if leaf.field in ("description", "category") and group.field not in ("", "extra"):
        return group
    if not leaf.field:
        if group.field in RATING_TERMS and (leaf.stage or (group.field == "risk" and not group.stage)):
            return Meaning(group.field, stage, leaf.category)
        return Meaning("severity", stage, leaf.category) if leaf.category else EXTRA
    if leaf.field == "consequence" and (stage or group.field == "risk"):
        return Meaning("severity", stage)
    if leaf.field in RATING_TERMS:
        inherited = group.category if leaf.field in ("severity", "risk", "likelihood", "rate") else ""
        return Meaning(leaf.field, stage, leaf.category or inherited)
    return leaf


def _check_values(column: Column, table: Table) -> None:
    """Some headings mean different things in different files, which their cells reveal."""
    term, label = column.term, fold(table.header.labels[column.index][-1])
    if term in ("number", "position"):
        column.becomes("number")
        if not all(_POSITION.fullmatch(text) for text in column.sample):
            is_node = label == "no" and all(re.search(r"[^\W\d]{4}", text) for text in column.sample)
            column.becomes("node" if is_node else "extra")
    elif term in ("safeguard", "layer"):
        items = [item for text in column.sample for _, item in split_list(text, lines=True) if item]
        if items and all(answer_of(item) is not None for item in items):
            column.becomes("is_layer" if term == "layer" else "extra")
        else:
            column.becomes("safeguard")
    elif term == "category" and not (column.sample and all(map(category_of, column.sample))):
        column.becomes("extra")
    elif term in ("likelihood", "rate") and _holds_frequencies(column.sample):
        column.becomes("frequency")
    elif term == "scenario" and all(_POSITION.fullmatch(text) for text in column.sample):
        column.becomes("number")
    elif term == "consequence" and column.sample and all(map(_LEVEL_CODE.fullmatch, column.sample)):
        column.term = "short_consequence"
    elif term == "severity" and label in CATEGORY_WORDS and any(len(text) > 25 for text in column.sample):
        column.becomes("extra")


def _read_initials(columns: list[Column], table: Table) -> None:
    """Side by side, P, E, A and R are categories of severity, not a probability and a risk."""

    def initial(column: Column) -> str:
        labels = table.header.labels[column.index]
        return fold(labels[-1]) if labels and not column.is_chosen else ""

    for is_initial, together in groupby(columns, lambda column: initial(column) in CATEGORY_INITIALS):
        run = list(
            {CATEGORY_INITIALS.get(initial(column)): column for column in reversed([*together])}.items()
        )
        if is_initial and len(run) >= 3 and {"assets", "environment"} <= dict(run).keys():
            stage = next((column.meaning.stage for _, column in run if column.meaning.stage), "")
            for category, column in run:
                is_risk = any(text.isalpha() and risk_rank(text) for text in column.sample)
                if not (category == "reputation" and is_risk):
                    column.meaning = Meaning("severity", stage, category or "")


def _find_consequence(columns: list[Column]) -> None:
    """A heading such as "Consequences (unmitigated)" is a severity only beside the consequence itself."""
    if any(column.meaning.field in _CANDIDATES["consequence"] for column in columns):
        return
    for column in columns:
        is_named = _CONSEQUENCE.search(fold(column.name)) and not column.is_chosen
        if is_named and column.term == "severity" and any(len(text) > 4 for text in column.sample):
            others = sum(other.term == "severity" for other in columns) > 1
            if others or any(len(text) > 25 for text in column.sample):
                column.becomes("consequence")
                return
    # After the cause, as on a what-if sheet, a hazard is what comes of it.
    fields = [column.meaning.field for column in columns]
    for column in columns[fields.index("cause") :] if "cause" in fields else ():
        if column.meaning.field == "hazard" and not column.is_chosen:
            column.becomes("consequence")
            column.term = "consequence"
            return


def _holds_frequencies(texts: list[str]) -> bool:
    whole = {text for text in texts if re.fullmatch(r"\d+(?:[.,]0{1,2})?", text)}
    quantities = [
        text
        for text in texts
        if text not in whole and read_number(text, "frequency").problem != "not_a_number"
    ]
    codes = whole - {"1", "10"}
    return len(quantities) > len(codes) and len(quantities) * 2 >= len(texts) - len(whole)


def _fill_fields(columns: list[Column]) -> None:
    def guessed(term: str) -> list[Column]:
        return [column for column in columns if column.meaning.field == term and not column.is_chosen]

    described = guessed("effect") + guessed("outcome")
    described += [column for column in guessed("consequence") if column.term != "short_consequence"]
    for column in guessed("consequence")[0 if described else 1 :]:
        if column.term == "short_consequence":
            column.becomes("severity")
    # An area or a step divides an APR. Beside deviations, it only says where a scenario happens.
    for column in guessed("area") if guessed("deviation") or guessed("guide_word") else ():
        column.becomes("extra")
    for field, terms in _CANDIDATES.items():
        if any(column.is_chosen and column.meaning.field == field for column in columns):
            continue
        if best := next((column for term in terms for column in guessed(term)), None):
            for column in guessed(field):
                column.becomes("extra")
            best.becomes(field)
    for column in guessed("layer"):
        column.becomes("safeguard")
    fields = {column.meaning.field for column in columns}
    for column in guessed("rate"):
        beside_a_level = any(
            other.meaning.stage == column.meaning.stage
            for other in guessed("likelihood")
            if other.term == "likelihood"
        )
        column.becomes("frequency" if beside_a_level and len(column.name) > 1 else "likelihood")
    if fields & {"tolerable_frequency", "enabling", "modifier"} and "initiating_frequency" not in fields:
        for column in guessed("frequency")[:1]:
            if column.term == "rate" and not column.meaning.stage:
                column.becomes("initiating_frequency")
    for column in guessed("date")[:1]:
        if "due" not in fields and any(other.index < column.index for other in guessed("recommendation")):
            column.becomes("due")
    if "recommendation" not in fields:
        for term in ("recommendation_number", "owner", "due", "status", "response"):
            for column in guessed(term):
                column.becomes("extra")
