"""Columns whose headings settle nothing. They are read by their cells and their place, or else reported."""

from itertools import groupby

from importing.languages import word_set
from importing.limits import MAX_EXTRA_COLUMNS
from importing.reading.column import Column, Doubt, having
from importing.reading.contents import axis_of, holds_prose, holds_ratings, role_of
from importing.reading.headings import (
    MEASURE_SENSES,
    NODE_SENSES,
    RATING_SENSES,
    keyword_in,
    recognise,
    words_of,
)
from importing.reading.meanings import DEVIATION_FIELDS, RATING_INPUTS, Meaning
from importing.reading.phrases import answer_of
from importing.reading.tables import SourceTable

# For each field, the senses that fill it.
_FILLED_BY = {
    "cause": ("cause", "what_if", "threat", "question"),
    "consequence": ("consequence", "effect", "outcome", "answer", "scenario"),
    "deviation": ("deviation", "failure_mode", "hazard", "guide_word", "parameter", "topic", "step"),
    "recommendation": ("recommendation", "mixed_measures"),
    "safeguard": ("safeguard", "measure", "layer"),
    "likelihood": ("likelihood", "rate", "frequency", "period", "initiating_frequency"),
    "severity": ("severity",),
}
_FIELD_OF = {sense: field for field, senses in _FILLED_BY.items() for sense in senses}
_LINES = 300
_MEASURES = ("safeguard", "recommendation")
_OF_WEIGHT = ("cause", "consequence", *_MEASURES)
_USUAL_ORDER = ("deviation", *_OF_WEIGHT)
# A heading that says one of these holds no field in disguise.
_OPEN_SENSES = ("extra", "description", "named_layer", "", "existing", "planned")


def read_by_contents(table: SourceTable, columns: list[Column]) -> list[Doubt]:
    """Fills only the fields that no heading names."""
    unknown = [each for each in columns if each.field == each.sense and each.sense in _OPEN_SENSES]
    if len(unknown) > MAX_EXTRA_COLUMNS:
        # The file will be refused, and must be so quickly.
        return []
    roles = {each.index: role_of(each) or axis_of(each) for each in unknown if not is_bookkeeping(each)}
    doubts = []

    def take(column: Column, field: str) -> None:
        column.meaning, column.sense = Meaning(field), field
        unknown.remove(column)
        doubts.append(Doubt("column_by_contents", column))

    for column in [*unknown]:
        if field := _of_its_group(table, column, columns, roles.get(column.index, "")):
            take(column, field)
    for field, senses in _FILLED_BY.items():
        alike = [each for each in unknown if roles.get(each.index) == field and _may_be(field, each, columns)]
        if alike and not having(columns, *senses):
            take(alike[0], field)
    for field in (
        "consequence",
        "cause",
        "deviation",
        "recommendation",
        "safeguard",
        "likelihood",
        "severity",
    ):
        if not having(columns, *_FILLED_BY[field]):
            fitting = [each for each in unknown if _has_the_place_of(field, each, columns, roles)]
            if len(fitting) == 1:
                take(fitting[0], field)
    if not having(columns, *NODE_SENSES, "tag_alone", "node_number") and not any(
        each.node for each in table.all_blocks
    ):
        first = min((each.index for each in columns if each.field in (*_FIELD_OF, "function")), default=0)
        for column in [each for each in unknown if each.index < first and _divides(table, each)][-1:]:
            take(column, "node")
    return doubts


def _divides(table: SourceTable, column: Column) -> bool:
    """Whether its names run down the lines in blocks, as those of nodes do."""
    if len(column.stated) < 2 or is_bookkeeping(column) or not column.holds_words or column.holds_levels:
        return False
    cells = [line[column.index] for line in table.lines[:_LINES]]
    runs = [text for text, _ in groupby(filter(None, cells))]
    return 1 < len(runs) == len({*runs}) < len(cells) and bool(cells[0])


def _of_its_group(table: SourceTable, column: Column, columns: list[Column], role: str) -> str:
    """Under "Safeguards", a heading such as "Hardware" is a kind of them. So is "Alarms" alone."""
    groups = {each.field for each in map(recognise, table.header.headings[column.index][:-1]) if each}
    is_a_kind = column.sense == "named_layer" or (role and not groups.isdisjoint(MEASURE_SENSES))
    if role == "safeguard" and (named := keyword_in(column.name)) and named.field == role:
        at = columns.index(column)
        is_a_kind = is_a_kind or bool(having(columns[max(at - 1, 0) : at + 2], "safeguard"))
    if not (is_a_kind and holds_prose(column)) or role not in ("", "safeguard", "recommendation"):
        return ""
    return role or "safeguard"


def _may_be(field: str, column: Column, columns: list[Column]) -> bool:
    """Measures could be planned ones, unless the recommendations follow them."""
    if field == "safeguard":
        return any(each.index > column.index for each in having(columns, "recommendation"))
    later = having(columns, *_FILLED_BY["cause"], *_FILLED_BY["consequence"])
    if field == "deviation":
        return all(each.index > column.index for each in later)
    return field in ("cause", "consequence") or any(each.index < column.index for each in later)


def _has_the_place_of(field: str, column: Column, columns: list[Column], roles: dict[int, str]) -> bool:
    """Between the nearest texts whose headings are known."""
    if column.index not in roles:
        return False
    at, role = columns.index(column), roles[column.index]
    fields = [_FIELD_OF.get(each.field, "") for each in columns]
    left, right = (
        next((each for each in side if each in _USUAL_ORDER), "")
        for side in (fields[:at][::-1], fields[at + 1 :])
    )
    if field not in _USUAL_ORDER:
        other = "severity" if field == "likelihood" else "likelihood"
        return (
            other in fields
            and not having(columns, "initiating_frequency")
            and left in _OF_WEIGHT[:3]
            and not role
            and column.holds_levels
            and holds_ratings(column)
        )
    if field == "safeguard":
        is_between = left in ("cause", "consequence") and right == "recommendation"
        return is_between and role in ("", field) and _holds_text(column)
    if field == "recommendation":
        return bool(having(columns[at + 1 : at + 2], "owner", "due")) and left != "" and holds_prose(column)
    if not holds_prose(column) or role in ("safeguard", "recommendation"):
        return False
    if field == "deviation":
        return right == "cause" and not left and bool(having(columns[:at], *NODE_SENSES, "number"))
    if field == "consequence":
        return left == "cause"
    # A scenario beside a consequence is the deviation.
    return right == "consequence" and (left == "deviation" or bool(having(columns[:at], "scenario")))


def _holds_text(column: Column) -> bool:
    """Words or tags, however few. Yes and no, levels and dates are none."""
    is_answered = all(answer_of(text) is not None for text in column.stated)
    return (column.holds_words or holds_prose(column)) and not (is_answered or column.holds_levels)


def report_unread(columns: list[Column]) -> list[Doubt]:
    """Those that are kept as text, and whose cells or headings say that they may be more."""
    doubts = []
    first = min((each.index for each in having(columns, "cause", "consequence")), default=0)
    is_whole = all(having(columns, field) for field in _OF_WEIGHT)
    has_deviations = having(columns, *DEVIATION_FIELDS)
    senses = {each.sense for each in having(columns, "cause", "consequence")}
    extra = having(columns, "extra")
    for column in extra if len(extra) <= MAX_EXTRA_COLUMNS else ():
        if column.sense == "stated" or column.is_chosen or not column.stated or is_bookkeeping(column):
            continue
        named = keyword_in(column.name) if column.sense == "extra" else Meaning(column.sense)
        sense = named.field if named else ""
        is_ticked = sense in RATING_SENSES and column.holds_ticks
        if is_ticked or (holds_ratings(column) and (column.index > first or sense in RATING_SENSES)):
            doubts.append(Doubt("column_may_rate", column))
        elif _should_hold_figures(column, sense, columns):
            doubts.append(Doubt("column_unreadable", column))
        elif not _holds_text(column):
            continue
        elif column.sense in senses or _FIELD_OF.get(column.sense) == "cause":
            doubts.append(Doubt("column_repeated", column))
        elif column.sense in (*_OPEN_SENSES, *RATING_INPUTS):
            role = next((each for each in (role_of(column), _FIELD_OF.get(sense)) if each in _OF_WEIGHT), "")
            if role:
                doubts.append(Doubt("column_may_hold", column, role))
            elif not (is_whole if column.index > first else has_deviations or not holds_prose(column)):
                doubts.append(Doubt("column_unknown", column))
    return doubts


def _should_hold_figures(column: Column, sense: str, columns: list[Column]) -> bool:
    """Whether its heading names an input of the risk that no other column gives."""
    if sense in ("initiating_frequency", "tolerable_frequency", "layer_value", "layer_credits"):
        return any(map(str.isdigit, "".join(column.stated)))
    field = _FIELD_OF.get(sense, "")
    return field in ("likelihood", "severity") and not having(columns, *_FILLED_BY[field])


def report_mistaken(columns: list[Column]) -> list[Doubt]:
    """Those whose heading says one field, and whose cells sound like measures that the table lacks."""
    lacking = [field for field in _MEASURES if not having(columns, field)]
    return [
        Doubt("column_sounds_like", column, role)
        for column in (having(columns, *_MEASURES, "notes") if lacking else ())
        if len(column.stated) > 1 and column.sense != "layer" and (role := role_of(column)) in lacking
    ]


def is_bookkeeping(column: Column) -> bool:
    return column.sense == "extra" and not (
        word_set("bookkeeping").isdisjoint(words_of(column.name))
        or keyword_in(column.name)
        or holds_prose(column, words=3)
    )
