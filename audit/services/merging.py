"""Making one safeguard of several. All that pointed at any of them then points at the one that is kept."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.translation import gettext as _

from audit.check.run import outcomes_of
from audit.models import Waiver
from audit.services.waivers import outcomes_now
from hazop.methods import tags
from hazop.models import Row, Safeguard, Study
from hazop.services.bulk import update_all
from hazop.services.errors import Invalid, Refused
from hazop.services.kinds import Kind, Values, dependents_of, kind_of
from hazop.services.steps import Step
from hazop.services.writer import Writer
from lopa.models import LopaScenario

# These say where a PFD came from, so they go with the PFD that is kept.
_SOURCE = ("pfd_reference", "pfd_justification", "former_design_pfd")
_NOT_CHOSEN = ("text", "equipment", "extra", *_SOURCE)
_OWN = "extra."


def stated_values(group: Sequence[Safeguard]) -> dict[str, list[Any]]:
    """By field, the different values that the group gives. A team's own column is `extra.ID`.

    A blank says nothing, and is left out.
    """
    kind, blank = kind_of(Safeguard), Safeguard()
    stated: dict[str, list[Any]] = {}
    for name in kind.inputs:
        if name not in _NOT_CHOSEN and name in kind.columns:
            given = (kind.read(each, name) for each in group)
            distinct: dict[str, Any] = {}
            for value in given:
                if value != kind.read(blank, name):
                    distinct.setdefault(tags.key(value) if name == "tag" else repr(value), value)
            stated[name] = list(distinct.values())
    for each in group:
        for column, value in each.extra.items():
            if value not in stated.setdefault(_OWN + column, []):
                stated[_OWN + column].append(value)
    if any(each.pfd_linked for each in group):
        # It follows a safety function's design, whatever was typed for the others.
        stated["pfd"] = []
    return stated


def merge_safeguards(
    writer: Writer, kept: Safeguard, references: Any, chosen: Mapping[str, Any]
) -> list[str]:
    """Where they give different values, such as two PFDs, `chosen` must settle it.

    Returns what the waivers that it has made lapse were for.
    """
    kind = kind_of(Safeguard)
    # First, so that a viewer is refused for their role and for no other reason.
    writer.update(kept, {})
    others = _others(writer, kept, references)
    stated = stated_values([kept, *others])
    if isinstance(own := chosen.get("extra"), dict):
        chosen = {name: chosen[name] for name in chosen if name != "extra"} | {
            _OWN + id_: own[id_] for id_ in own
        }
    if unsettled := [name for name, values in stated.items() if len(values) > 1 and name not in chosen]:
        message = _("The safeguards differ in “%(field)s”. Choose the value to keep.")
        raise Invalid({name: message % {"field": field_label(writer.study, name)} for name in unsettled})
    held = [each.waiver for each in outcomes_now(writer) if each.waiver]
    # In two steps, because a chosen PFD is a number only once it has been read.
    sources = [(each.pfd, {name: getattr(each, name) for name in _SOURCE}) for each in (kept, *others)]
    settled = {name: values[0] for name, values in stated.items() if values} | dict(chosen)
    _take_own_values(writer, kept, settled, stated)
    chosen = {name: value for name, value in chosen.items() if not name.startswith(_OWN)}
    writer.update(kept, {name: value for name, value in settled.items() if not name.startswith(_OWN)})
    writer.update(
        kept, _source_of(kept.pfd, sources) | {"equipment": _all_equipment([kept, *others])} | dict(chosen)
    )
    _move_justifications(writer, kept, others)
    for dependent, name in dependents_of(kind):
        _repoint(writer, dependent, name, kept, {other.id for other in others})
    for other in others:
        writer.delete(other)
    writer.settle()
    lapsed = {each.lapsed for each in outcomes_now(writer)} if held else set()
    return [str(waiver) for waiver in held if waiver in lapsed]


def field_label(study: Study, name: str) -> str:
    if name.startswith(_OWN):
        column = name.removeprefix(_OWN)
        return next((each.label for each in study.own_columns if each.id == column), column)
    return str(kind_of(Safeguard).fields[name].verbose_name)


def _take_own_values(
    writer: Writer, kept: Safeguard, settled: Values, stated: Mapping[str, list[Any]]
) -> None:
    """One that was stored already is taken as it is, even if it no longer fits its column."""
    own = {name: value for name, value in settled.items() if name.startswith(_OWN)}
    stored = {name.removeprefix(_OWN): own.pop(name) for name in [*own] if own[name] in stated.get(name, ())}
    writer.derive([(kept, {"extra": kept.extra | stored})], derived=False)
    writer.update(kept, {"extra": {name.removeprefix(_OWN): value for name, value in own.items()}})
    kept.folded = kind_of(Safeguard).folded(kept)
    update_all([kept], ["folded"])


def waivers_at_stake(study: Study, group: Sequence[Safeguard]) -> list[Waiver]:
    """Those that may lapse. Which of them do depends on the wording and the values that are kept."""
    if not Waiver.objects.filter(study=study).exists():
        return []
    rows = Row.objects.filter(safeguards__in=group)
    scenarios = LopaScenario.objects.filter(Q(row__in=rows) | Q(layers__in=group) | Q(sif__in=group))
    places = {("safeguard", each.id) for each in group}
    places |= {("row", each) for each in rows.values_list("id", flat=True)}
    places |= {("lopa_scenario", each) for each in scenarios.values_list("id", flat=True)}
    return [each.waiver for each in outcomes_of(study) if each.waiver and each.finding.place[:2] in places]


def _source_of(pfd: float | None, sources: Sequence[tuple[float | None, Values]]) -> Values:
    agreeing = [source for their_pfd, source in sources if their_pfd == pfd]
    return {name: next((each[name] for each in agreeing if each[name]), None) for name in _SOURCE}


def _all_equipment(group: Sequence[Safeguard]) -> str:
    """Leaving out a shared sensor would make a layer look independent."""
    texts = list(dict.fromkeys(each.equipment for each in group if each.equipment))
    return texts[0] if len(texts) == 1 else ", ".join(map(str, tags.listed(", ".join(texts))))


def _move_justifications(writer: Writer, kept: Safeguard, others: Sequence[Safeguard]) -> None:
    """Where a scenario claimed the kept one too, the other's justification must not come to excuse it."""
    keys = [other.key for other in others]
    for scenario in LopaScenario.objects.filter(study=writer.study, justifications__has_any_keys=keys):
        source = next(key for key in keys if key in scenario.justifications)
        grounds = scenario.justified.get(source)
        claims_kept = scenario.sif_id == kept.id or scenario.layers.filter(pk=kept.id).exists()
        moved = {} if claims_kept else {kept.key: scenario.justifications[source]}
        writer.update(scenario, {"justifications": dict.fromkeys(keys) | moved})
        if moved and grounds:
            # It still rests on what it was written for, or one that had lapsed would be renewed.
            writer.derive([(scenario, {"justified": scenario.justified | {kept.key: grounds}})])


def _others(writer: Writer, kept: Safeguard, references: Any) -> list[Safeguard]:
    try:
        others = writer.referenced(kind_of(Safeguard), references) if isinstance(references, list) else []
    except ValidationError as error:
        raise Invalid({"others": error.messages}) from None
    if not others or kept in others:
        raise Invalid({"others": _("Name at least one other safeguard to merge into this one.")})
    return others


def _repoint(writer: Writer, kind: Kind[Any], name: str, kept: Safeguard, merged: set[int]) -> None:
    records = list(kind.objects.filter(**{f"{name}__in": merged}).distinct().order_by("id"))
    if name in kind.links:
        linked = kind.linked_ids(name, [record.id for record in records])
        for record in records:
            writer.update(record, {name: [kept.id if each in merged else each for each in linked[record.id]]})
        return
    if name == kind.parent and records:
        message = _(
            "“%(name)s” has a %(kind)s of its own. Keep that safeguard, or delete its %(kind)s first."
        )
        raise Refused(message % {"name": getattr(records[0], name), "kind": kind.model._meta.verbose_name})
    for record in records:
        writer.update(record, {name: kept})


def merge_step(step: Step) -> Values | None:
    kept = step.writer.get(kind_of(Safeguard), step.sent.get("key"))
    return {"lapsed_waivers": merge_safeguards(step.writer, kept, step.sent.get("others"), step.values)}
