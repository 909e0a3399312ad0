"""Bringing LOPA results that were stored before there was one verdict up to today's rules."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from copy import copy
from typing import Any

from django.utils.translation import gettext as _

from hazop.methods.matrix import Matrix
from hazop.methods.rating import Ratings
from hazop.models import Change, Row, Safeguard
from hazop.services.wording import in_language
from hazop.services.writer import Writer
from lopa.models import ConsequenceGroup, LopaScenario
from lopa.services.corrections import Told, tell
from lopa.services.layers import as_sized, layer_of
from lopa.services.recalculation import recalculate_study
from lopa.services.refusals import figure
from lopa.services.sheets import Sheet, lopa_sheets
from lopa.services.verdicts import worded
from lopa.services.wording import rrf_figure

_OF_A_LAYER = ("text", "tag", "pfd", "layer_type", "equipment", "design_tags", "criteria")


def correct_lopa(writer: Writer) -> None:
    scenarios = LopaScenario.objects.filter(study=writer.study)
    old = {each.id: each.result for each in scenarios if "verdict" not in each.result}
    if old:
        log = defaultdict(list)
        kinds = ("lopa_scenario", "safeguard")
        changes = Change.objects.filter(study=writer.study, kind__in=kinds, action=Change.Action.UPDATE)
        for change in changes.order_by("sequence").iterator():
            log[change.kind, change.record_id].append(change)
        recalculate_study(writer)
        writer.settle()
        safeguards = {each.key: each for each in Safeguard.objects.filter(study=writer.study)}
        for scenario in scenarios.all():
            if scenario.id in old:
                own = log["lopa_scenario", scenario.id]
                values = {
                    "justified": _grounds_then(writer, scenario, old[scenario.id], safeguards, log),
                    "control_system_is_cause": scenario.control_system_is_cause or _unticked_itself(own),
                }
                writer.derive([(scenario, values)])
    recalculate_study(writer)
    tell_of_lopa(writer)


def _unticked_itself(log: list[Change]) -> bool:
    """A figure was typed over an event of the control system, and nobody has said otherwise since."""
    about = [each for each in log if each.touches("initiating_event", "control_system_is_cause")]
    last = about[-1] if about else None
    if last is None or last.derived or "control_system_is_cause" in last.after:
        return False
    return bool(last.before["initiating_event"].get("control_system")) and not last.after["initiating_event"]


def _grounds_then(
    writer: Writer,
    scenario: LopaScenario,
    result: Mapping[str, Any],
    safeguards: Mapping[str, Safeguard],
    log: Mapping[tuple[str, int], list[Change]],
) -> dict[str, Any]:
    """The log tells how each layer stood when its justification was written, and which rules it broke."""
    own, found = log["lopa_scenario", scenario.id], {}
    for key, now in scenario.justified.items():
        written = (e for e in reversed(own) if _text(e.before, key) != _text(e.after, key))
        made = Change.objects.filter(kind="lopa_scenario", record_id=scenario.id, action=Change.Action.CREATE)
        when = next(written, None) or made.order_by("sequence").first()
        safeguard, then = copy(safeguards[key]), result
        if when:
            for change in reversed(log["safeguard", safeguard.id]):
                for name in _OF_A_LAYER if change.edit_id > when.edit_id else ():
                    setattr(safeguard, name, change.before.get(name, getattr(safeguard, name)))
            later = (e.before["result"] for e in own if e.edit_id > when.edit_id and "result" in e.before)
            then = next(later, result)
        layer = layer_of(safeguard, writer.study.tag_pattern)
        layer = as_sized(layer) if scenario.sif_id == safeguard.id else layer
        codes = {rule["code"] for rule in then.get("broken_rules", ()) if rule["layer"] == key}
        met = {f"criteria_unconfirmed:{each}" for each in safeguard.criteria}
        rules = [each for each in now["rules"].split() if each.partition(":")[0] in codes and each not in met]
        tags = " ".join(sorted(tag.key for tag in layer.items))
        found[key] = now | {"pfd": layer.pfd, "kind": layer.kind, "tags": tags, "rules": " ".join(rules)}
    return found


def _text(side: Mapping[str, Any], key: str) -> Any:
    return side.get("justifications", {}).get(key)


def tell_of_lopa(writer: Writer) -> None:
    study = writer.study
    reticked = {each.record_id for each in writer.changes if "control_system_is_cause" in (each.after or ())}

    def scenarios(before: Mapping[int, Any]) -> Iterator[Told]:
        for sheet in lopa_sheets(study):
            record = sheet.case.record
            if old := before.get(record.id):
                name = f"LOPA {sheet.number} {sheet.consequence}"
                why = _why(sheet, old, record.id in reticked)
                yield Told(record.id, name, _figures(old), _figures(record.result), why)

    def groups(before: Mapping[int, Any]) -> Iterator[Told]:
        for group in ConsequenceGroup.objects.filter(study=study):
            if old := before.get(group.id):
                why = worded(group.result).reason or _("The result of one of its scenarios changed.")
                name = _("Bow-tie of “%s”") % group.name
                yield Told(group.id, name, _figures(old), _figures(group.result), why)

    def rows(before: Mapping[int, Any]) -> Iterator[Told]:
        linked = Row.objects.filter(study=study, frequency_links__isnull=False).distinct()
        for row in linked.select_related("cause__deviation__node"):
            if row.id in before:
                sides = (_rating(study.risk_matrix, each) for each in (before[row.id], row.ratings))
                why = _("The frequency that the row follows changed.")
                yield Told(row.id, f"{row.number} {row.consequence}", next(sides), next(sides), why)

    tell(writer, "lopa_scenario", "result", scenarios)
    tell(writer, "consequence_group", "result", groups)
    tell(writer, "row", "ratings", rows)


def _figures(result: Mapping[str, Any]) -> str:
    parts = [f"{_('RRF')} {rrf_figure(result.get('rrf'))}", worded(result).text]
    if proposed := result.get("proposed"):
        parts.append(f"{_('With proposals')}: {worded(proposed).text}")
    return " · ".join(parts)


def _rating(matrix: Matrix, ratings: Ratings) -> str:
    current: Any = ratings.get("current", {})
    names = [in_language(e["name"]) for e in matrix.definition["classes"] if e["code"] == current.get("risk")]
    return " · ".join([_("%s a year") % figure(current.get("frequency")), *names])


def _why(sheet: Sheet, old: Mapping[str, Any], reticked: bool) -> str:
    was = {(rule["layer"], rule["code"]) for rule in old.get("broken_rules", ()) if not rule["justified"]}
    now = {
        (line.key, note.code): note for line in sheet.lines for note in line.notes if note.level == "broken"
    }
    found = [f"{note.layer}: {note.text}" for key, note in now.items() if key not in was]
    found += [
        _("“%s” is no longer held to break a rule of credit.") % sheet.case.safeguards[key].text
        for key, _code in sorted(was - now.keys())
        if key in sheet.case.safeguards
    ]
    if reticked:
        found.append(_("“Control system fails” had unticked itself when a frequency was typed."))
    if old.get("initiating_frequency") != sheet.case.inputs.initiating_frequency:
        found.append(_("The frequency that it starts from changed."))
    after = sheet.worded_after
    found += [
        sheet.reason,
        *(f"{each.label}: {note.text}" for each in sheet.proposals for note in each.notes),
    ]
    if after and after.reason not in ("", sheet.reason):
        found.append(f"{_('With proposals')}: {after.reason}")
    return " ".join(filter(None, dict.fromkeys(found)))
