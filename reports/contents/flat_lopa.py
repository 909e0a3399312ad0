"""LOPA's inputs beside the flat worksheet, so that they import back with it."""

from collections.abc import Iterator

from django.utils.translation import pgettext

from hazop.methods.tags import relied_on
from hazop.models import Safeguard
from lopa.methods.scenario import Factor
from lopa.services.cases import Case
from reports.contents.flat_parts import Part, exact, in_list, parallel_lists, unseen, yes_or_no
from reports.contents.source import Source
from reports.document import Cell


def lopa_columns(source: Source) -> list[Part]:
    cases = {sheet.case.record.row_id: sheet.case for sheet in source.lopa_sheets}
    if not cases:
        is_shown = any(each.id == "safeguard_type" for each in source.form.shown)
        return [_layers(source)] if is_shown else []
    cells = {row_id: dict(_cells(source, case)) for row_id, case in cases.items()}
    labels = list(dict.fromkeys(label for by_label in cells.values() for label in by_label))
    lines = {row_id: [by_label.get(label, "") for label in labels] for row_id, by_label in cells.items()}
    blank = [""] * len(labels)
    return [_layers(source), Part([*map(unseen, labels)], lambda row: lines.get(row.id, blank))]


def _layers(source: Source) -> Part:
    """On every row, in LOPA or not: a safeguard that differed between rows would come back as two."""
    labels = pgettext("column", "Layer code"), pgettext("column", "Equipment relied on")
    items = {
        each.id: (each.layer_type, _relied_on(each, source.study.tag_pattern))
        for each in source.safeguards.values()
    }
    lists = parallel_lists(items, len(labels))
    return Part([*map(unseen, labels)], lambda row: lists(row.safeguards))


def _relied_on(safeguard: Safeguard, pattern: str) -> str:
    """A function's design stays behind, so the tags of its devices go here."""
    if not safeguard.design_tags:
        return safeguard.equipment
    stated = (
        [safeguard.equipment]
        if safeguard.equipment
        else [tag.text for tag in relied_on(safeguard.text, pattern)]
    )
    return ", ".join(dict.fromkeys([*stated, *safeguard.design_tags]))


def _cells(source: Source, case: Case) -> Iterator[tuple[str, Cell]]:
    inputs, claimed = case.inputs, {layer.key for layer in case.inputs.layers}
    record = case.record
    cited = [source.safeguards[each] for each in source.rows[record.row_id].safeguards]
    yield pgettext("column", "Credited"), in_list([yes_or_no(each.key in claimed) for each in cited])
    if record.sif_id:
        sized = [yes_or_no(each.id == record.sif_id) for each in cited]
        yield pgettext("column", "Being sized"), in_list(sized)
    if record.justifications:
        overrides = [record.justifications.get(each.key, "") for each in cited]
        yield pgettext("column", "Justification of credit"), in_list(overrides)
    if record.cause_tags:
        yield pgettext("column", "Equipment in the cause"), record.cause_tags
    if inputs.control_system_is_cause:
        yield pgettext("column", "Control system is the cause"), yes_or_no(True)
    yield pgettext("column", "Initiating frequency"), exact(inputs.initiating_frequency)
    labels = pgettext("column", "Enabling conditions"), pgettext("column", "Enabling probability")
    yield from _factors(labels, "", [each for each in inputs.enabling if not each.categories])
    # The worksheet's form has categories only for modifiers. Both multiply alike.
    factors = [*(each for each in inputs.enabling if each.categories), *inputs.modifiers]
    labels = pgettext("column", "Modifiers"), pgettext("column", "Modifier probability")
    yield from _factors(labels, "", [each for each in factors if not each.categories])
    for code, name in source.category_names.items():
        yield from _factors(labels, f" ({name})", [each for each in factors if code in each.categories])


def _factors(labels: tuple[str, str], suffix: str, factors: list[Factor]) -> Iterator[tuple[str, Cell]]:
    if factors:
        yield labels[0] + suffix, in_list([each.name for each in factors])
        yield labels[1] + suffix, in_list([exact(each.probability) for each in factors])
