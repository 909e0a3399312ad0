"""What the check finds, and the rules that it finds it by."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from django.db import models
from django.utils.translation import gettext_lazy as _

from hazop.methods.fingerprints import digest
from hazop.study_methods import METHODS

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

_MOST_RELATED_SHOWN = 24


class Level(models.TextChoices):
    MAJOR = "major", _("Major")
    MINOR = "minor", _("Minor")


class Rule(NamedTuple):
    level: Level
    title: "StrOrPromise"


RULES = {
    "intolerable_without_action": Rule(Level.MAJOR, _("Intolerable risk with no recommendation")),
    "intolerable_after_actions": Rule(Level.MAJOR, _("Still intolerable after its recommendations")),
    "lopa_gap": Rule(Level.MAJOR, _("Open LOPA gap")),
    "lopa_incomplete": Rule(Level.MAJOR, _("LOPA scenario incomplete")),
    "lopa_in_doubt": Rule(Level.MAJOR, _("LOPA result in doubt")),
    "credit_rule_broken": Rule(Level.MAJOR, _("Broken rule of credit")),
    "device_left_drawing": Rule(Level.MAJOR, _("Layer whose device has left the drawing")),
    "function_short": Rule(Level.MAJOR, _("Safety function short of its target")),
    "function_unverified": Rule(Level.MAJOR, _("Safety function incomplete or in doubt")),
    "function_unregistered": Rule(Level.MAJOR, _("Safety function with no verdict")),
    "function_too_slow": Rule(Level.MAJOR, _("Response time does not fit the process safety time")),
    "target_moved": Rule(Level.MAJOR, _("Target moved since the function was specified")),
    "proof_test_overdue": Rule(Level.MAJOR, _("Proof test overdue")),
    "assumption_contradicted": Rule(Level.MAJOR, _("Service record contradicts an assumption")),
    "unexplained_improvement": Rule(Level.MAJOR, _("Rating improves with nothing to explain it")),
    "likelihood_contradicts_frequency": Rule(Level.MAJOR, _("Likelihood contradicts its frequency")),
    "closed_without_response": Rule(Level.MAJOR, _("Action closed with no response")),
    "deviation_not_examined": Rule(Level.MAJOR, _("Not examined")),
    "cause_without_consequence": Rule(Level.MAJOR, _("Cause with no consequence")),
    "row_not_rated": Rule(Level.MAJOR, _("Row not rated")),
    "severity_contradicts_quantity": Rule(Level.MAJOR, _("Severity contradicts its quantity")),
    "reference_lost": Rule(Level.MAJOR, _("Cross-reference to a deleted row")),
    "concern_unaddressed": Rule(Level.MAJOR, _("Checklist concern with no comment or recommendation")),
    "incident_not_covered": Rule(Level.MAJOR, _("Previous incident linked to no row")),
    "question_unanswered": Rule(Level.MINOR, _("Checklist question not answered")),
    "drawing_unread": Rule(Level.MINOR, _("Sheet with no readable tags")),
    "equipment_question": Rule(Level.MINOR, _("Equipment whose failure or purpose is in no row")),
    "failure_elsewhere": Rule(Level.MINOR, _("Failure that may cause another deviation too")),
    "recorded_elsewhere": Rule(Level.MINOR, _("Cause that only your other studies have")),
    "rated_otherwise": Rule(Level.MINOR, _("Consequence that your other studies rate much differently")),
    "tag_not_on_drawing": Rule(Level.MINOR, _("Tag that is on no drawing")),
    "tag_not_examined": Rule(Level.MINOR, _("Tag that is in no row")),
    "value_does_not_fit": Rule(Level.MINOR, _("Value that does not fit its column")),
    "moderate_without_alarp": Rule(Level.MINOR, _("Moderate risk with no ALARP note")),
    "value_unjustified": Rule(Level.MINOR, _("LOPA value with no source")),
    "spurious_trips": Rule(Level.MINOR, _("Too many spurious trips")),
    "srs_incomplete": Rule(Level.MINOR, _("SRS begun but incomplete")),
    "severities_differ": Rule(Level.MINOR, _("Same consequence, different severities")),
    "frequencies_differ": Rule(Level.MINOR, _("Same cause, different frequencies")),
    "consequence_without_cause": Rule(Level.MINOR, _("Consequence with no cause")),
    "action_without_owner": Rule(Level.MINOR, _("Action with no owner")),
    "action_owner_unknown": Rule(Level.MINOR, _("Owner who is not a member")),
    "action_without_date": Rule(Level.MINOR, _("Action with no due date")),
    "same_as_above": Rule(Level.MINOR, _("“Same as above” left in the text")),
    "duplicate_safeguards": Rule(Level.MINOR, _("Near-duplicate safeguards")),
}
METHODS_RULES = {
    check.code: Rule(Level.MINOR, check.message) for each in METHODS.values() for check in each.checks
}
RULES |= METHODS_RULES


class Place(NamedTuple):
    kind: str
    id: int
    key: str
    number: str
    text: str
    # The position of the node that it is in, if any.
    node: int = 0


class Related(NamedTuple):
    """One of the cells that disagree, and what it holds."""

    place: Place
    column: str
    value: "StrOrPromise"


@dataclass(slots=True)
class Finding:
    """Its words are lazy, so one run serves readers of every language, and only a page of them is worded.

    `facts` is the JSON that a waiver vouches for. It has no ids or numbers: they change when rows move.
    """

    rule: str
    place: Place
    column: str
    template: "StrOrPromise"
    facts: Any
    words: Mapping[str, Any] = field(default_factory=dict)
    # What tells this finding from the rule's others. By default, the place.
    subject: str = ""
    related: Sequence[Related] = ()
    # The key of a line on the place's own page, such as a scenario's layer.
    line: str = ""

    @property
    def id(self) -> str:
        return f"{self.rule}:{self.subject or self.place.key}"

    @property
    def message(self) -> str:
        return str(self.template) % self.words if self.words else str(self.template)

    @property
    def related_sample(self) -> Sequence[Related]:
        """As many as a page can show. The rarest values come first: they are the likely slips."""
        if len(self.related) <= _MOST_RELATED_SHOWN:
            return self.related
        counts = Counter(str(each.value) for each in self.related)
        return sorted(self.related, key=lambda each: counts[str(each.value)])[:_MOST_RELATED_SHOWN]

    @property
    def related_left_out(self) -> int:
        return max(len(self.related) - _MOST_RELATED_SHOWN, 0)

    @property
    def fingerprint(self) -> str:
        return digest(self.facts)
