"""Headings mean different things in different files. A column's cells and its neighbours tell which."""

import re
from itertools import pairwise

from hazop.methods.text import fold
from importing.languages import pattern, spellings
from importing.reading.column import POSITION, Column, Doubt, having
from importing.reading.contents import holds_prose, role_of
from importing.reading.headings import NODE_SENSES, RATING_SENSES, keyword_in
from importing.reading.lists import split_list
from importing.reading.lopa_columns import settle_lopa_columns
from importing.reading.meanings import EXTRA, RECOMMENDATION_DETAILS, SAFEGUARD_DETAILS, Meaning
from importing.reading.numbers import is_number
from importing.reading.phrases import answer_of, category_of
from importing.reading.rating_columns import (
    find_products,
    name_categories,
    read_initials,
    read_stage_letters,
    set_aside_risk_graph,
    settle_fmea,
)
from importing.reading.standing import split_planned, standing_marked
from importing.reading.tables import SourceTable
from importing.reading.units import find_logarithms
from importing.reading.unknown_columns import read_by_contents
from importing.reading.weights import is_class, level_weight, split_level

# For each field, the senses that can fill it, the best first.
_CANDIDATES = {
    "cause": ("what_if", "cause", "threat", "question"),
    "consequence": ("consequence", "effect", "outcome", "answer", "scenario"),
    "deviation": ("deviation", "failure_mode", "hazard", "effect", "scenario"),
    "parameter": ("parameter", "step", "topic"),
    "node": (*NODE_SENSES, "tag_alone", "node_number", "function"),
}
_OUTLINE = tuple({sense for name in ("cause", "consequence", "deviation") for sense in _CANDIDATES[name]})
# A heading that only holds a keyword is taken where none of these is there.
_KEYWORD_FILLS = {
    **{sense: senses for name, senses in _CANDIDATES.items() if name != "parameter" for sense in senses},
    **dict.fromkeys(
        ("likelihood", "rate"), ("likelihood", "rate", "frequency", "period", "initiating_frequency")
    ),
    **dict.fromkeys(("safeguard", "measure"), ("safeguard", "measure", "layer")),
    "effect": _CANDIDATES["consequence"],
}
_LEVEL_CODE = re.compile(r"\w|[IVX]{2,3}|10")
_IDENTIFIER = re.compile(r"[\d.,]+[a-z]?|(?=.*\d)[\w./-]{1,25}")
_CONSEQUENCE = re.compile(r"\b(?:conse[qcg]uen|ef+ec?i?t|impact)")


def settle_senses(table: SourceTable, columns: list[Column]) -> list[Doubt]:
    if table.is_verbatim:
        _fill_fields(table, columns)
        return []
    for column in columns:
        if table.header.headings[column.index] and column.sense != "stated":
            _check_values(column, fold(table.header.headings[column.index][-1]))
    find_logarithms(table, columns)
    read_initials(table, columns)
    read_stage_letters(table, columns)
    set_aside_risk_graph(table, columns)
    name_categories(table, columns)
    _find_consequence(columns)
    doubts = _read_keywords(table, columns)
    find_products(table, columns)
    for column in (
        () if having(columns, "severity", "failure_mode", "rpn") else having(columns, "detectability")
    ):
        # Outside an FMEA, D is the damage.
        if column.holds_levels and len(column.name) == 1:
            column.becomes("severity")
            doubts.append(Doubt("column_guessed", column))
    settle_fmea(table, columns)
    settle_lopa_columns(table, columns)
    doubts += read_by_contents(table, columns)
    doubts += _settle_measures(columns)
    _fill_fields(table, columns)
    _settle_details(columns)
    return doubts


def _check_values(column: Column, heading: str) -> None:
    sense, sample = column.sense, column.sample
    if sense in ("extra", "safeguard", "measure") and _asks_if_in_place(column, heading):
        column.meaning, column.sense = Meaning("in_place"), "in_place"
    elif sense in ("number", "position", "item"):
        column.becomes("number")
        if not all(map(_IDENTIFIER.fullmatch, sample)):
            is_named = heading in ("no", "line") or sense == "item"
            column.becomes("item" if is_named and column.holds_words else "extra")
    elif sense in ("safeguard", "measure", "layer"):
        items = [item for text in sample for _, item in split_list(text, lines=True) if item]
        if items and all(answer_of(item) is not None for item in items):
            column.becomes("is_layer" if sense == "layer" else "extra")
    elif sense == "no_credible_cause" and any(answer_of(text) is None for text in sample):
        column.becomes("extra")
    elif sense == "category" and column.holds_levels and _CONSEQUENCE.search(heading):
        column.becomes("severity")
    elif sense == "category" and not _holds_categories(column):
        column.becomes("topic" if column.holds_words and not column.holds_levels else "extra")
    elif sense in ("likelihood", "rate") and _holds_frequencies(column.stated):
        column.becomes("frequency")
    elif sense in ("scenario", "step", "question") and sample and all(map(POSITION.fullmatch, sample)):
        column.becomes("step_number" if sense == "step" else "number")
    elif sense in ("consequence", "outcome", "effect") and _holds_codes(column):
        column.sense = "short_consequence"
    elif sense == "severity" and any(len(text) > 25 for text in sample) and not column.holds_levels:
        column.becomes("extra" if heading in spellings("categories") else "severity")
    elif (
        sense in ("risk", "hazard")
        and heading != "r"
        and (sum(len(text) > 30 for text in sample) * 2 > len(sample) or _names_hazards(column))
    ):
        column.becomes("hazard")


def _names_hazards(column: Column) -> bool:
    """Under "Risk": short phrases in which no word is a class."""
    words = (word for text in column.stated for word in re.findall(r"[^\W\d]{3,}", text))
    return len(column.stated) > 1 and holds_prose(column, words=3) and not any(map(is_class, words))


def _holds_categories(column: Column) -> bool:
    known = [text for text in column.sample if category_of(text)]
    is_short = all(len(text) < 25 for text in column.sample)
    return bool(known) and (
        len(known) == len(column.sample) or (is_short and len(known) > len(column.sample) / 2)
    )


def _asks_if_in_place(column: Column, heading: str) -> bool:
    answers = [answer_of(item) for text in column.stated for _, item in split_list(text, lines=True)]
    return bool(answers) and None not in answers and pattern("in_place").search(heading) is not None


def _holds_codes(column: Column) -> bool:
    return bool(column.stated) and (all(map(_LEVEL_CODE.fullmatch, column.stated)) or column.holds_levels)


def _holds_frequencies(texts: list[str]) -> bool:
    whole = {text for text in texts if re.fullmatch(r"\d+(?:[.,]0{1,2})?|\d(?:[.,]0+)?[eE]\+?0+", text)}
    quantities = [text for text in texts if text not in whole and is_number(text, "frequency")]
    codes = whole - {"1", "10"}
    return len(quantities) > len(codes) and len(quantities) * 2 >= len(texts) - len(whole)


def _find_consequence(columns: list[Column]) -> None:
    """A heading such as "Consequences (unmitigated)" is a severity only beside the consequence itself."""
    described = [
        each for each in having(columns, *_CANDIDATES["consequence"]) if each.sense != "short_consequence"
    ]
    short = [column for column in columns if column.sense == "short_consequence"]
    told = [each for each in having(columns, "severity") if _tells_what_happens(each)]
    if short and told and not described:
        described = [told.pop(0)]
        described[0].meaning, described[0].sense = Meaning("consequence"), "consequence"
    for column in told if described else ():
        column.meaning, column.sense = EXTRA, described[0].sense
    for column in short[0 if described else 1 :]:
        column.becomes("severity")
    if described or short:
        return
    for column in columns:
        is_named = _CONSEQUENCE.search(fold(column.name)) and column.field == "severity"
        is_prose = len(having(columns, "severity")) > 1 or any(len(text) > 15 for text in column.sample)
        if (is_named and is_prose and column.holds_words and not column.holds_levels) or column in told:
            column.meaning, column.sense = Meaning("consequence"), "consequence"
            _find_consequence(columns)
            return
    # After the cause, as on a what-if sheet, or on a LOPA sheet, a hazard is what comes of it.
    first = min((column.index for column in having(columns, *_CANDIDATES["cause"])), default=None)
    for column in having(columns, "hazard"):
        if first is not None and (column.index > first or having(columns, "initiating_frequency")):
            column.meaning, column.sense = Meaning("consequence"), "consequence"
            return


def _tells_what_happens(column: Column) -> bool:
    """Under "Impact", as often as a level. A level's text starts with its code or its name."""
    parts = [*map(split_level, column.stated)]
    levels = sum(bool(code) or level_weight(name, "severity") is not None for code, name in parts)
    is_named = re.match(r"imp|conse|ef+ec?i?t", fold(column.name.rpartition(" / ")[2]))
    is_prose = role_of(column) == "consequence" or holds_prose(column, words=3)
    return bool(is_named) and is_prose and levels * 4 < len(parts)


def _read_keywords(table: SourceTable, columns: list[Column]) -> list[Doubt]:
    known, doubts = {column.field for column in columns}, []
    for column in columns:
        path = table.header.headings[column.index]
        meaning = keyword_in(" ".join(path[-2:])) if column.field == "extra" == column.sense else None
        if meaning is None:
            continue
        rivals = _KEYWORD_FILLS.get(meaning.field, (meaning.field,))
        if known.intersection(rivals) and not _is_of_another_stage(
            column, meaning, having(columns, *rivals), columns
        ):
            continue
        if meaning.field in RATING_SENSES:
            has_a_unit = meaning.field == "rate" and re.search(r"[/(]", path[-1])
            fits = (not has_a_unit and (column.holds_levels or not column.stated)) or (
                meaning.field in ("risk", "rpn") and not column.holds_words
            )
        else:
            is_prose = column.holds_words and not all(answer_of(text) is not None for text in column.stated)
            fits = (
                meaning.field in ("due", "owner")
                or not column.stated
                or (is_prose and not column.holds_levels)
            )
            known.update([meaning.field] * fits)
        if fits:
            column.meaning, column.sense = meaning, meaning.field
            doubts.append(Doubt("column_guessed", column))
    return doubts


def _is_of_another_stage(
    column: Column, meaning: Meaning, rivals: list[Column], columns: list[Column]
) -> bool:
    """Whether it is a rating that its heading, or some measures, set apart from each of its like."""
    measures = [each.index for each in having(columns, "safeguard", "measure", "recommendation")]
    return meaning.field in RATING_SENSES and all(
        (rival.meaning[1:] != meaning[1:] and any(meaning[1:]))
        or any(min(column.index, rival.index) < at < max(column.index, rival.index) for at in measures)
        for rival in rivals
    )


def _settle_measures(columns: list[Column]) -> list[Doubt]:
    """When in doubt, a measure is not there yet."""
    for column in having(columns, "mixed_measures"):
        if column.stated and all(len(text.split()) == 1 for text in column.stated):
            column.becomes("extra")
        elif column.stated and all(split_planned(text) != (text, "") for text in column.values[:300]):
            # Each cell says which of its measures are in place.
            column.becomes("safeguard")
    doubtful = having(columns, "mixed_measures")
    for column in having(columns, "measure"):
        beside_safeguards = any(each.index < column.index for each in having(columns, "safeguard"))
        # Mitigation is the other half of prevention.
        is_paired = role_of(column) == "safeguard" and "preven" in fold(
            columns[columns.index(column) - 1].name
        )
        to_do = beside_safeguards and not (is_paired or having(columns, "recommendation"))
        has_owner = not having(columns, "recommendation", "safeguard") and having(columns, "owner", "due")
        if (
            to_do
            or role_of(column) == "recommendation"
            or (has_owner and column is having(columns, "measure")[-1])
        ):
            doubtful.append(column)
        else:
            column.becomes("safeguard")
    for column in doubtful:
        column.becomes("recommendation")
    for column in having(columns, "layer"):
        column.becomes("safeguard")
    _find_marks(columns)
    return [Doubt("column_may_protect", column) for column in doubtful]


def _find_marks(columns: list[Column]) -> None:
    """A column after the safeguards, or after their tags and types, may say whether they are in place."""
    follows_safeguards = False
    for column in columns:
        is_short = all(len(text) < 30 for text in column.stated)
        if column.field == "in_place" and not (follows_safeguards and is_short):
            column.becomes("extra")
        may_mark = follows_safeguards and is_short and column.field in ("extra", "status")
        if may_mark and any(map(standing_marked, column.stated)):
            column.becomes("in_place")
        is_a_detail = is_short and column.field in ("extra", *SAFEGUARD_DETAILS)
        follows_safeguards = column.field == "safeguard" or (follows_safeguards and is_a_detail)


def _fill_fields(table: SourceTable, columns: list[Column]) -> None:
    outline = min((each.index for each in having(columns, *_OUTLINE, "guide_word", "parameter")), default=0)
    has_deviations = having(columns, "deviation", "guide_word")
    is_titled = any("node" in block.details for block in table.all_blocks)
    for column in having(columns, "system", "equipment", "area", "item", "tag_alone", "function", "topic"):
        # Right of the outline, an area or a tag only says where a scenario happens.
        is_aside = column.index > outline and (
            has_deviations or column.field in ("item", "tag_alone", "topic")
        )
        is_aside = is_aside and column.field not in ("system", "equipment")
        if is_aside or (is_titled and column.field not in ("topic", "function")):
            column.becomes("extra")
    _find_step(columns, outline)
    for column in having(columns, "hazard")[:1] if having(columns, "hazard")[1:] else ():
        # A hazard, then the event that releases it.
        column.becomes("topic" if not having(columns, "topic", "parameter") else "hazard")
    if having(columns, "cause") and not having(columns, *_CANDIDATES["deviation"][:3]):
        # A question that has causes of its own is what goes wrong.
        for column in having(columns, "what_if", "question")[:1]:
            column.becomes("deviation")
    if not having(columns, *_CANDIDATES["deviation"][:3], "guide_word"):
        for column in having(columns, "topic", "step")[:1]:
            column.becomes("deviation")
    elif not has_deviations and not having(columns, *NODE_SENSES) and not is_titled:
        for column in [each for each in having(columns, "step") if each.index < outline][:1]:
            column.becomes("node")
    for field, senses in _CANDIDATES.items():
        for best in having(columns, *senses)[:1]:
            for column in having(columns, field):
                column.becomes("node_number" if field == "node" and not column.holds_words else "extra")
            best.becomes(field)
    for column in having(columns, "function")[:1]:
        column.becomes("design_intent")
    for column in having(columns, "rate"):
        beside_a_level = any(
            other.meaning[1:] == column.meaning[1:] and other.sense == "likelihood"
            for other in having(columns, "likelihood")
        )
        column.becomes("frequency" if beside_a_level and len(column.name) > 1 else "likelihood")


def _find_step(columns: list[Column], outline: int) -> None:
    """Beside a step's number, its text may be headed "Action" or "Description"."""
    if having(columns, "step_number") and not having(columns, "step"):
        for column in having(columns, "description", "recommendation", "area")[:1]:
            if column.index < outline:
                column.meaning, column.sense = Meaning("step"), "step"
    for column in having(columns, "description") if not having(columns, *NODE_SENSES[:1]) else ():
        numbered = [each for each in having(columns, "node", "node_number") if not each.holds_words]
        if numbered and numbered[0].index + 1 == column.index:
            column.becomes("node_title")


def _settle_details(columns: list[Column]) -> None:
    for column in having(columns, "recommendation"):
        is_numbers = column.stated and all(map(_IDENTIFIER.fullmatch, column.stated))
        if is_numbers and any(
            each.holds_words for each in having(columns, "recommendation") if each is not column
        ):
            column.becomes("recommendation_number")
    recommendations = having(columns, "recommendation")
    for column in having(columns, "date")[:1]:
        if not having(columns, "due") and any(other.index < column.index for other in recommendations):
            column.becomes("due")
    for before, column in pairwise(columns):
        if (
            before.field == "number"
            and column.field == "recommendation"
            and having(columns, "number")[0] is not before
        ):
            before.becomes("recommendation_number")
    for column in () if recommendations else having(columns, *RECOMMENDATION_DETAILS):
        column.becomes("extra")
    for column in having(columns, "same_as", "quantity"):
        column.becomes("extra")
