"""The whole worksheet as one table, in the canonical form of docs/import.md so that it imports back."""

import json
from collections.abc import Callable, Iterator, Sequence
from operator import attrgetter

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from hazop.methods.presets import PRESETS
from hazop.models import CRITERIA, Deviation, Study
from hazop.services.cleaning import LONGEST_TEXT
from hazop.study_methods.rewording import speaking
from reports.contents.blocks import day, narrow, table, wide
from reports.contents.flat_parts import (
    FlatColumn,
    Part,
    exact,
    own_columns,
    own_value,
    parallel_lists,
    unseen,
    yes_or_no,
)
from reports.contents.flat_ratings import rating_part
from reports.contents.form_columns import chosen_columns, reference_note, result_reader
from reports.contents.source import DeviationEntry, NodeEntry, RowEntry, Source
from reports.document import Cell, Line, Sheet

_NODE_DETAILS = ("design_intent", "boundaries", "operating_conditions", "drawings")
_STUDY_DETAILS = ("title", "scope", "site", "team", "assumptions", "method")
_NODE, _DEVIATION, _CAUSE = 1, 2, 3


def flat_columns(source: Source) -> list[FlatColumn]:
    return _columns_and_parts(source, ())[0]


def _columns_and_parts(source: Source, more: Sequence[Part]) -> tuple[list[FlatColumn], list[Part]]:
    words = _canonical_words(source.study)
    parts = [
        _texts(source, words["consequence"]),
        _safeguards(source),
        *(rating_part(source, stage) for stage in source.rated if stage != "after"),
        _recommendations(source),
        *([rating_part(source, "after")] if "after" in source.rated else []),
        _remarks(source),
        *more,
        *_numbers_and_results(source),
    ]
    columns = [
        FlatColumn(narrow(pgettext("column", "Position"), 18, centred=False), "position"),
        FlatColumn(wide(words["node"], 28), "node", source.node_word),
        FlatColumn(wide(words["deviation"], 30), "deviation", source.deviation_word),
        FlatColumn(wide(words["cause"], 48), "cause", source.cause_word),
        *(column for part in parts for column in part.columns),
    ]
    return [*columns, *_outline_columns(source)], parts


def flat_worksheet(source: Source, more: Sequence[Part] = ()) -> tuple[Sheet, list[FlatColumn]]:
    """The table, and what each of its columns is in the study's form."""
    columns, parts = _columns_and_parts(source, more)
    width = _CAUSE + 1 + sum(len(part.columns) for part in parts)
    lines = _lines(source, parts, width, len(columns))
    if lines:
        details = [*(getattr(source.study, name) for name in _STUDY_DETAILS), _matrix(source.study)]
        start = width + 4 + len(_NODE_DETAILS)
        lines[0][start : start + len(details)] = details
        if source.study.moc_reference:
            lines[0][-1] = source.study.moc_reference
    return {"name": _("Worksheet"), "table": table([each.heading for each in columns], lines)}, columns


def _canonical_words(study: Study) -> dict[str, str]:
    with speaking(study.method if study.study_method.words_in_csv else None):
        words = {"node": _("Node"), "deviation": _("Deviation"), "consequence": _("Consequence")}
    return words | {"cause": pgettext("column", "Cause")}


def _matrix(study: Study) -> str:
    """A preset's name alone would bring the rows back on the wrong matrix, if the team has edited theirs."""
    if study.matrix_definition == PRESETS[study.matrix]():
        return study.matrix
    carried = json.dumps({"preset": study.matrix, "definition": study.matrix_definition}, ensure_ascii=False)
    # With no matrix named, the import warns that it has guessed one.
    return carried if len(carried) <= LONGEST_TEXT else ""


def _outline_columns(source: Source) -> Iterator[FlatColumn]:
    yield unseen(pgettext("column", "Guide word"), "guide_word", _("Guide word"))
    yield unseen(pgettext("column", "Parameter"), "parameter", _("Parameter"))
    yield unseen(pgettext("column", "No credible cause"))
    yield unseen(pgettext("column", "Deviation notes"), "deviation_notes", _("Notes on the deviation"))
    labels = (
        pgettext("column", "Design intent"),
        pgettext("column", "Boundaries"),
        pgettext("column", "Operating conditions"),
        pgettext("column", "Drawings"),
        pgettext("column", "Study title"),
        pgettext("column", "Study scope"),
        pgettext("column", "Study site"),
        pgettext("column", "Study team"),
        pgettext("column", "Study assumptions"),
        pgettext("column", "Study method"),
        pgettext("column", "Study matrix"),
    )
    yield from map(unseen, labels)
    yield from own_columns(source, "node")
    if _has_node_labels(source):
        yield unseen("Node number", "node_number", f"{source.node_word} ({source.form.label('number')})")
    if source.study.moc_reference:
        yield unseen("Study change reference")


def _has_node_labels(source: Source) -> bool:
    return any(node.record.label for node in source.every_node)


def _lines(source: Source, parts: list[Part], width: int, full_width: int) -> list[Line]:
    """Each line starts with its parents covered. The first line under a parent then gets its text."""
    lines: list[Line] = []
    empty, readers = [""] * full_width, [part.cells for part in parts if part.columns]
    rest, has_labels = empty[width:], _has_node_labels(source)
    remarks = {
        Deviation.Status.NO_CREDIBLE_CAUSE.value: pgettext("cause", "(No credible cause)"),
        Deviation.Status.OPEN.value: pgettext("cause", "(Not examined)"),
    }

    def close(first: int, column: int, position: str, text: str) -> None:
        if first == len(lines):
            lines.append([position, *[None] * column, *empty[column + 1 :]])
        lines[first][column] = {"text": text, "down": len(lines) - first} if len(lines) > first + 1 else text

    for node in source.nodes:
        node_start = len(lines)
        for deviation in node.deviations:
            deviation_start = len(lines)
            for cause in deviation.causes:
                cause_start = len(lines)
                for row in cause.rows:
                    line: Line = [row.position, None, None, None]
                    for read in readers:
                        line += read(row)
                    line += rest
                    lines.append(line)
                close(cause_start, _CAUSE, cause.position, cause.text)
            close(deviation_start, _DEVIATION, deviation.position, deviation.text)
            lines[deviation_start][width : width + 4] = _deviation_details(deviation)
            if not deviation.causes:
                lines[-1][_CAUSE] = {"text": remarks.get(deviation.status, ""), "style": "quiet"}
        close(node_start, _NODE, node.position, node.record.title)
        details = [*_node_details(source, node), *[node.record.label] * has_labels]
        lines[node_start][width + 4 : width + 4 + len(details)] = details
    return lines


def _deviation_details(deviation: DeviationEntry) -> Line:
    is_closed = deviation.status == Deviation.Status.NO_CREDIBLE_CAUSE
    return [deviation.guide_word, deviation.parameter, yes_or_no(True) if is_closed else "", deviation.notes]


def _node_details(source: Source, node: NodeEntry) -> Line:
    texts: Line = [*(getattr(node.record, name) for name in _NODE_DETAILS), *[""] * (len(_STUDY_DETAILS) + 1)]
    return texts + [own_value(each, node.record.extra) for each in source.form.own("node")]


def _is_wanted(source: Source, name: str) -> bool:
    column = source.form.get(name)
    return bool(column and not (column.when_used or column.hidden)) or any(
        map(attrgetter(name), source.rows.values())
    )


def _texts(source: Source, word: str) -> Part:
    consequence = FlatColumn(wide(word, 52), "consequence", source.consequence_word)
    if _is_wanted(source, "detection"):
        detection = FlatColumn(
            wide(pgettext("column", "Detection"), 32), "detection", source.form.label("detection")
        )
        return Part([consequence, detection], lambda row: (row.consequence, row.detection))
    return Part([consequence], lambda row: (row.consequence,))


def _remarks(source: Source) -> Part:
    labels = {"alarp": pgettext("column", "ALARP note"), "notes": pgettext("column", "Notes")}
    names, own = [name for name in labels if _is_wanted(source, name)], source.form.own("row")
    return Part(
        [*(FlatColumn(wide(labels[name], 36), name) for name in names), *own_columns(source, "row")],
        lambda row: [getattr(row, name) for name in names] + [own_value(each, row.extra) for each in own],
    )


def _numbers_and_results(source: Source) -> Iterator[Part]:
    rows, shown = source.rows.values(), {each.id for each in chosen_columns(source) if not each.is_own}
    if any(row.label for row in rows):
        yield Part([unseen("Row number", "number", source.form.label("number"))], lambda row: (row.label,))
    if any(row.same_as or row.lost_reference for row in rows):

        def referred(row: RowEntry) -> Line:
            return [source.rows[row.same_as].position if row.same_as else "", reference_note(source, row)]

        yield Part([unseen("Same as"), unseen("", "reference", _("Cross-reference"))], referred)
    for name in ("lopa", "furia"):
        read = result_reader(source, name, in_full=True) if name in shown else None
        if read and any(map(read, rows)):
            yield _one_column(FlatColumn(wide("", 45, hidden=True), name, source.form.label(name)), read)


def _one_column(column: FlatColumn, read: Callable[[RowEntry], Cell]) -> Part:
    return Part([column], lambda row: (read(row),))


def _safeguards(source: Source) -> Part:
    has_criteria, own = (
        any(each.criteria for each in source.safeguards.values()),
        source.form.own("safeguard"),
    )
    has_type = any(each.id == "safeguard_type" for each in chosen_columns(source))
    answers = {answer: yes_or_no(answer) if has_criteria else "" for answer in (True, False)}
    items = {
        each.id: (
            *(each.text, each.tag, exact(each.pfd), answers[len(each.criteria) == len(CRITERIA)]),
            *(own_value(column, each.extra) for column in own),
            *([str(each.get_layer_type_display())] if has_type else []),
        )
        for each in source.safeguards.values()
    }
    columns = [
        FlatColumn(wide(pgettext("column", "Safeguards"), 50), "safeguards"),
        unseen(pgettext("column", "Safeguard tag"), "safeguard_tag", source.form.label("safeguard_tag")),
        *map(unseen, ("PFD", pgettext("column", "Is IPL"))),
        *own_columns(source, "safeguard"),
        *[unseen("", "safeguard_type", source.form.label("safeguard_type"))] * has_type,
    ]
    lists = parallel_lists(items, len(columns))
    return Part(columns, lambda row: lists(row.safeguards))


def _recommendations(source: Source) -> Part:
    has_labels, own = (
        any(each.label for each in source.recommendations.values()),
        source.form.own("recommendation"),
    )
    # The reader takes the number off again. After a colon it would take a leading digit for a decimal.
    items = {
        each.id: (
            f"{each.shown_number}{' -' if each.text[:1].isdigit() and not has_labels else ':'} {each.text}",
            *(each.owner, day(each.due), source.status_names[each.status], each.response),
            *(own_value(column, each.extra) for column in own),
            *[exact(each.number)] * has_labels,
        )
        for each in source.recommendations.values()
    }
    columns = [
        FlatColumn(wide(pgettext("column", "Recommendations"), 52), "recommendations"),
        unseen(pgettext("column", "Owner"), "owner"),
        unseen(pgettext("column", "Due date"), "due"),
        *map(unseen, (pgettext("column", "Status"), pgettext("column", "Response"))),
        *own_columns(source, "recommendation"),
        *[unseen("Recommendation number")] * has_labels,
    ]
    lists = parallel_lists(items, len(columns))
    return Part(columns, lambda row: lists(row.recommendations))
