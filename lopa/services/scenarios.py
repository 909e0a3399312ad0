"""The kinds of a scenario, its factors and its group."""

from collections.abc import Collection
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from hazop.methods.matrix import OVERALL
from hazop.methods.text import fold
from hazop.models import Safeguard
from hazop.services.cleaning import KEY, clean_text
from hazop.services.errors import Invalid
from hazop.services.grounds import keep_grounds
from hazop.services.kinds import Kind, kind_of
from hazop.services.wording import in_language
from hazop.services.writer import Writer
from lopa.methods.libraries import EXPOSURES, annual_frequency
from lopa.methods.scenario import time_at_risk
from lopa.models import ConsequenceGroup, LopaFactor, LopaScenario
from lopa.services.exclusive import keep_the_newest
from lopa.services.libraries import clean_event, event_copy
from lopa.services.refusals import no_lopa_of_its_own, refusing, refusing_value
from lopa.services.trees import check_outcome
from lopa.services.wording import sil_label

ORIGINS = ("initiating_frequency", "initiating_event", "task", "tree")


class ConsequenceGroupKind(Kind[ConsequenceGroup]):
    name = "consequence_group"
    model = ConsequenceGroup
    inputs = ("name", "top_event")
    results = ("result",)


class LopaScenarioKind(Kind[LopaScenario]):
    name = "lopa_scenario"
    model = LopaScenario
    inputs = (
        *("row", *ORIGINS, "exposure", "outcome", "initiating_justification"),
        *("cause_tags", "control_system_is_cause", "layers", "sif", "justifications", "group", "notes"),
    )
    results = ("result", "justified", "justified_for")
    recorded = ("justified", "justified_for")
    copied = True
    parent = "row"

    def code_words(self) -> dict[str, str]:
        return {code: sil_label(code) for code in ("none", "a", "b")}

    def clean(self, writer: Writer, record: LopaScenario, name: str, value: Any) -> Any:
        if name == "initiating_event" and isinstance(value, str):
            return event_copy(writer.study, value) if value else {}
        if name == "justifications" and isinstance(value, dict):
            value = {_safeguard_key(writer, layer): text for layer, text in value.items()}
        value = super().clean(writer, record, name, value)
        if name == "initiating_event":
            event = clean_event(value)
            return _without_stale_source(event, record.initiating_event) if _is_typed(writer) else event
        if name == "justifications":
            return {layer: text for layer, sent in value.items() if (text := clean_text(sent))}
        if name == "row" and value.id != record.row_id:
            if record.row_id:
                raise ValidationError(_("This cannot move to another row."))
            if hasattr(value, "lopa_scenario"):
                raise ValidationError(_("This row is already in LOPA."))
            if value.same_as_id:
                raise ValidationError(no_lopa_of_its_own())
        return value

    def prepare(self, writer: Writer, record: LopaScenario, changed: Collection[str]) -> None:
        keep_the_newest(self, record, changed, ORIGINS)
        self._check_exposure(record, changed)
        keep_grounds(writer, record, changed, "initiating_justification", "initiating_frequency")
        if record.id and _is_typed(writer):
            self._keep_control_system(record, changed)
        if record.tree_id is None:
            record.outcome = ""
        elif not record.outcome:
            raise Invalid({"outcome": _("Say which outcome of the tree.")})
        elif {"tree", "outcome"} & set(changed) and record.tree and _is_typed(writer):
            check_outcome(record.tree, record.outcome)

    def _keep_control_system(self, record: LopaScenario, changed: Collection[str]) -> None:
        """Another figure for a control loop that fails is still a control loop that fails."""
        if (
            record.initiating_event
            or set(changed).isdisjoint(ORIGINS)
            or "control_system_is_cause" in changed
        ):
            return
        if any(each.get("control_system") for each in self._stored(record, "initiating_event")):
            record.control_system_is_cause = True

    def _stored(self, record: LopaScenario, name: str) -> Any:
        return self.objects.filter(pk=record.id).values_list(name, flat=True)

    def _check_exposure(self, record: LopaScenario, changed: Collection[str]) -> None:
        rate, unit = record.initiating_event.get("rate"), record.initiating_event.get("unit", "year")
        with refusing("initiating_event"):
            annual_frequency(rate, unit)
        if record.exposure is None:
            return
        if "exposure" in changed:
            if unit not in EXPOSURES:
                raise Invalid(
                    {"exposure": _("Only a rate per metre, opportunity or lift takes this figure.")}
                )
        # Metres of pipe are not lifts a year.
        elif unit != self.objects.get(pk=record.id).initiating_event.get("unit"):
            record.exposure = None
        with refusing("exposure"):
            annual_frequency(rate, unit, record.exposure)


class LopaFactorKind(Kind[LopaFactor]):
    name = "lopa_factor"
    model = LopaFactor
    inputs = ("scenario", "role", "name", "probability", "hours_a_year", "categories", "justification")
    results = recorded = ("justified_for",)
    copied = True
    parent = "scenario"

    def clean(self, writer: Writer, record: LopaFactor, name: str, value: Any) -> Any:
        if name == "categories" and isinstance(value, str):
            value = [each for each in value.replace(";", ",").split(",") if each.strip()]
        value = super().clean(writer, record, name, value)
        if name == "categories":
            known = not _is_typed(writer)
            return list(
                dict.fromkeys(clean_text(each) if known else _category(writer, each) for each in value)
            )
        if name == "hours_a_year" and value is not None:
            with refusing_value():
                time_at_risk(value)
        return value

    def prepare(self, writer: Writer, record: LopaFactor, changed: Collection[str]) -> None:
        keep_the_newest(self, record, changed, ("probability", "hours_a_year"))
        keep_grounds(writer, record, changed, "justification", "probability", "hours_a_year")


def _is_typed(writer: Writer) -> bool:
    """An import or an undo brings back what was there, even where it cites something that has gone."""
    return not (writer.imports or writer.reverses or writer.copies)


def _without_stale_source(event: dict[str, Any], old: dict[str, Any]) -> dict[str, Any]:
    """A source does not vouch for another rate."""
    same_entry = event and old and all(event[part] == old.get(part) for part in ("name", "source"))
    return event | {"source": ""} if same_entry and event["rate"] != old.get("rate") else event


def _safeguard_key(writer: Writer, reference: str) -> str:
    """The API may name a layer by its id. The key is stored, because it survives a copy of the study."""
    if not KEY.fullmatch(reference):
        raise ValidationError(_("Name each layer by its safeguard's id or key."))
    if reference.isdigit() and len(reference) < 19 and not writer.find(kind_of(Safeguard), reference):
        return writer.referenced(kind_of(Safeguard), [int(reference)])[0].key
    return reference


def _category(writer: Writer, typed: Any) -> str:
    """By its code or its name."""
    text = clean_text(typed)
    categories = [*writer.study.matrix_definition["categories"], {"code": OVERALL, "name": OVERALL}]
    for each in categories:
        if fold(text) in (fold(each["code"]), fold(each["name"]), fold(in_language(each["name"]))):
            return str(each["code"])
    raise ValidationError(
        _("“%(text)s” is not one of: %(choices)s.")
        % {"text": text[:80], "choices": ", ".join(each["code"] for each in categories)}
    )
