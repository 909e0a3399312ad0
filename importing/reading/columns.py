"""What each column of a table means. All is guessed first, and the user's choices are then laid over that,
so that one correction changes one column."""

import re
from collections import Counter
from collections.abc import Mapping

from hazop.methods.text import fold
from importing.cells.sheet import column_letter
from importing.limits import MAX_COLUMNS
from importing.problems import Place, ReadError, Warnings
from importing.reading.column import Column, Doubt, having
from importing.reading.column_senses import settle_senses
from importing.reading.headings import MEASURE_SENSES, RATING_SENSES, recognise
from importing.reading.meanings import (
    EXTRA,
    FIELDS,
    LOPA_FIELDS,
    RATING_FIELDS,
    RECOMMENDATION_DETAILS,
    SAFEGUARD_DETAILS,
    Meaning,
)
from importing.reading.phrases import category_of
from importing.reading.stages import settle_stages
from importing.reading.tables import SourceTable
from importing.reading.unknown_columns import report_mistaken, report_unread
from importing.reading.weights import is_class

_WITHIN_GROUP = {
    ("recommendation", "number"): "recommendation_number",
    ("recommendation", "date"): "due",
    ("enabling", "likelihood"): "enabling_probability",
    ("modifier", "likelihood"): "modifier_probability",
    ("consequence", "category"): "category",
    ("cause", "rate"): "rate",
    ("node", "number"): "node_number",
    **{(group, "tag_alone"): "tag" for group in MEASURE_SENSES},
    **{(group, "calculated"): "layer_rrf" for group in MEASURE_SENSES},
    **{(group, "existing"): "safeguard" for group in MEASURE_SENSES},
    **{(group, "planned"): "recommendation" for group in MEASURE_SENSES},
    **{(group, "named_layer"): "layer" for group in MEASURE_SENSES},
    **{("planned", leaf): "recommendation" for leaf in MEASURE_SENSES},
    **{("recommendation", leaf): "recommendation" for leaf in MEASURE_SENSES},
    ("existing", "measure"): "safeguard",
}
# Under these, a heading that is not known names one of them.
_NAMED_WITHIN = {"layer": "named_layer", "modifier": "named_modifier", "enabling": "named_enabling"}
_RISK_WITHIN_GROUP = re.compile(r"rating|rank(?:ing)?|level|class\w*|score|total|nivel|grau|nr|gr")
_REPEATABLE = (
    *(
        "extra",
        "ignore",
        "safeguard",
        "layer_pfd",
        "recommendation",
        "notes",
        "severity",
        "mitigated_frequency",
    ),
    *("enabling", "enabling_probability", "modifier", "modifier_probability"),
    *("node_extra", "safeguard_extra", "recommendation_extra"),
)
# Guideword's own sheets say with these what a column is, whatever follows.
_PREFIXED = re.compile(r"(?:(node|safeguard|recommendation) )?extra: (.+)|shown: .*", re.IGNORECASE)


def read_columns(table: SourceTable, chosen: Mapping[str, str], warnings: Warnings) -> list[Column]:
    """`chosen` has meanings by folded name."""
    columns = _named_columns(table)
    doubts = _guess(table, columns)
    for column in columns:
        if meaning := Meaning.parse(chosen.get(fold(column.name), "")):
            column.meaning, column.is_chosen = meaning, True
    doubts += _keep_one_of_each(columns, is_verbatim=table.is_verbatim)
    if not table.is_verbatim:
        known = [doubt.column for doubt in doubts if doubt.code != "column_unnamed"]
        doubts += [
            each for each in report_unread(columns) + report_mistaken(columns) if each.column not in known
        ]
    for code, column, likely in doubts:
        is_settled = column.is_chosen or (code == "column_unnamed" and column.field != "extra")
        if not is_settled and (column.values or code == "column_guessed"):
            about = {
                "name": column.name,
                "stage": column.meaning.stage,
                "meaning": likely or str(column.meaning),
            }
            warnings.add_new(code, table.heading_place(column.index), **about)
    return columns


def _guess(table: SourceTable, columns: list[Column]) -> list[Doubt]:
    doubts = []
    for column in columns:
        path = table.header.headings[column.index]
        column.meaning = _from_headings(path)
        column.sense = column.field
        if not path:
            doubts.append(Doubt("column_unnamed", column))
        elif prefixed := _PREFIXED.fullmatch(path[0]):
            holder = f"{prefixed[1].lower()}_" if prefixed[1] else ""
            column.meaning = Meaning(f"{holder}extra" if prefixed[2] else "ignore")
            column.name, column.sense = prefixed[2] or column.name, "stated"
    doubts += settle_senses(table, columns)
    for column in columns:
        if column.field == "calculated":
            column.becomes("ignore")
            doubts.append(Doubt("column_recalculated", column))
        elif column.field not in FIELDS:
            column.meaning = EXTRA
    rating_columns = {each.index for each in having(columns, *RATING_FIELDS)}
    meanings, unsure = settle_stages([column.meaning for column in columns])
    for column, meaning in zip(columns, meanings, strict=True):
        column.meaning = meaning
    unplaced = (each for each in having(columns, "extra") if each.index in rating_columns)
    doubts += [Doubt("column_repeated", each) for each in unplaced]
    doubts += [Doubt("stage_guessed", columns[at]) for at in sorted(unsure) if columns[at].meaning.stage]
    return doubts + _keep_one_of_each(columns, is_verbatim=table.is_verbatim)


def _keep_one_of_each(columns: list[Column], *, is_verbatim: bool) -> list[Doubt]:
    """A second column of one meaning becomes an extra one. Each list may have details of its own."""
    doubts = []
    taken = {column.meaning for column in columns if column.is_chosen and column.field not in RATING_FIELDS}
    for column in columns:
        if column.field in ("safeguard", "recommendation") and not is_verbatim:
            details = SAFEGUARD_DETAILS if column.field == "safeguard" else RECOMMENDATION_DETAILS
            taken -= {each.meaning for each in having(columns[: columns.index(column)], *details)}
        # A risk that is no class is left for `split_combined`.
        if column.is_chosen or (column.field == "risk" and not all(map(is_class, column.sample))):
            continue
        if column.meaning in taken and column.field not in _REPEATABLE:
            if column.field in (*RATING_FIELDS, *LOPA_FIELDS, "pfd", "cause"):
                doubts.append(Doubt("column_repeated", column))
            column.meaning = EXTRA
        taken.add(column.meaning)
    return doubts


def _named_columns(table: SourceTable) -> list[Column]:
    columns = []
    seen: Counter[str] = Counter()
    headings = table.header.headings
    cells_by_column = zip(*table.lines, strict=True) if table.lines else [()] * len(headings)
    for index, (path, cells) in enumerate(zip(headings, cells_by_column, strict=False)):
        values = list(filter(None, dict.fromkeys(cells)))
        if path or values:
            name = " / ".join(path[-2:] if len(path) > 3 else path) or f"Column {column_letter(index)}"
            seen[name] += 1
            columns.append(Column(index, name if seen[name] == 1 else f"{name} ({seen[name]})", values))
    if len(columns) > MAX_COLUMNS:
        raise ReadError("too_wide", Place(table.sheet.name), limit=MAX_COLUMNS)
    return columns


def _from_headings(path: tuple[str, ...]) -> Meaning:
    if not path:
        return EXTRA
    if len(path) > 1 and path[-1][0] in "([":
        # A row of units.
        is_bare = not re.search(r"[^\W\d]{2}", path[-1])
        with_unit = EXTRA if is_bare else _from_headings((*path[:-2], " ".join(path[-2:])))
        return _from_headings(path[:-1]) if is_bare else with_unit
    groups = [meaning for text in path[:-1] if (meaning := recognise(text))]
    group = groups[-1] if groups else EXTRA
    leaf = recognise(path[-1])
    stage = next((meaning.stage for meaning in (leaf, *reversed(groups)) if meaning and meaning.stage), "")
    category = category_of(path[-1])
    if category and group.field in ("severity", "consequence") and path[-1].upper() != "S":
        is_a_likelihood = group.field == "consequence" and len(path[-1]) == 1
        return leaf or EXTRA if is_a_likelihood else Meaning("severity", stage, category)
    if group.field in ("risk", "") and _RISK_WITHIN_GROUP.fullmatch(fold(path[-1])):
        return Meaning("risk", stage, group.category)
    if leaf is None:
        whole = recognise(" ".join(path[-2:])) if groups else None
        if whole and whole.field:
            return whole._replace(stage=whole.stage or stage)
        return Meaning(_NAMED_WITHIN[group.field]) if group.field in _NAMED_WITHIN else EXTRA
    if (group.field, leaf.field) in _WITHIN_GROUP:
        return Meaning(_WITHIN_GROUP[group.field, leaf.field], category=group.category)
    if leaf.field in ("description", "category") and group.field not in ("", "extra"):
        return group
    if leaf.field in ("", "existing", "planned"):
        if group.field in RATING_SENSES and (leaf.stage or group.field != "risk" or not group.stage):
            return Meaning(group.field, stage, leaf.category)
        return Meaning("severity", stage, leaf.category) if leaf.category else EXTRA
    if leaf.field == "consequence" and (stage or group.field == "risk"):
        return Meaning("severity", stage)
    if leaf.field in ("effect", "outcome"):
        # If its cells are levels, it is a severity.
        return Meaning(leaf.field, stage)
    if leaf.field in (*RATING_SENSES, "detection"):
        inherited = group.category if leaf.field in ("severity", "risk", "likelihood", "rate") else ""
        return Meaning(leaf.field, stage, leaf.category or inherited)
    return leaf
