"""What the team has not finished writing."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from audit.check.findings import Finding, Place
from audit.check.outline import Outline, recommendation_place, safeguard_place
from audit.methods.phrases import names_nobody, points_elsewhere, says_no_harm
from hazop.methods.rating import blank_rating, governing
from hazop.models import Recommendation

_EMPTY_NODE = _("It is empty, so nothing in it was examined.")
_OPEN = _("It has no cause, and is not closed as “no credible cause”.")
_NO_CONSEQUENCE = _("Say what this cause leads to, even if that is nothing.")
_NO_CAUSE = _("Say what brings this consequence about.")
_NO_RATING = _("It has no severity and no likelihood.")
_NO_SEVERITY = _("It has no severity.")
_NO_LIKELIHOOD = _("It has no likelihood.")
_NO_DETECTION = _("It has no rating of detection, so it has no RPN.")
_UNPAINTED = _("Its cell of the risk matrix has no class.")
_POINTS = _("Write it out: “%(text)s” changes its meaning when rows move.")
_NO_OWNER = _("Nobody is named to carry it out.")
_NOT_A_MEMBER = _("This is not a member of the study, so the action is in nobody's list.")
_NO_DATE = _("Agree a date by which it is to be done.")
_NO_RESPONSE = _("It is closed, and nothing says what was done.")
_NO_REASON = _("It is rejected, and nothing says why.")


def unexamined(outline: Outline) -> Iterator[Finding]:
    for node in outline.nodes:
        if not node.children:
            yield Finding("deviation_not_examined", node.place, "", _EMPTY_NODE, node.text)
        for deviation in node.children:
            if deviation.is_open:
                facts = node.text, deviation.text
                yield Finding("deviation_not_examined", deviation.place, "cause", _OPEN, facts)


def half_pairs(outline: Outline) -> Iterator[Finding]:
    """A row with nothing in it is only where the cursor waits."""
    for cause in outline.causes:
        lines = [line for line in cause.children if not line.is_blank]
        if cause.text and not lines:
            yield Finding(
                "cause_without_consequence", cause.place, "consequence", _NO_CONSEQUENCE, cause.text
            )
        for line in lines:
            if line.same_as or line.lost_reference:
                continue
            if not line.consequence:
                place = line.place._replace(text=cause.text)
                yield Finding(
                    "cause_without_consequence", place, "consequence", _NO_CONSEQUENCE, line.facts()
                )
            elif not cause.text:
                yield Finding("consequence_without_cause", line.place, "cause", _NO_CAUSE, line.facts())


def unrated(outline: Outline) -> Iterator[Finding]:
    for line in outline.rows:
        stage = "before" if "before" in line.ratings and "current" not in line.ratings else "current"
        rating = line.ratings.get(stage) or blank_rating()
        if rating["risk"] or not line.consequence or line.lost_reference or says_no_harm(line.consequence):
            continue
        worst = governing(outline.matrix, rating)
        if not worst.severity:
            column, message = "severity", _NO_SEVERITY if worst.likelihood else _NO_RATING
        elif not worst.likelihood:
            column, message = "likelihood", _NO_LIKELIHOOD
        elif outline.matrix.action_limits:
            column, message = "detection", _NO_DETECTION
        else:
            column, message = "risk", _UNPAINTED
        yield Finding("row_not_rated", line.place, f"{stage}.{column}", message, line.facts())


def shorthand(outline: Outline) -> Iterator[Finding]:
    for place, column, text in _texts(outline):
        if text and points_elsewhere(text):
            words = {"text": text if len(text) <= 120 else f"{text[:120]}…"}
            yield Finding("same_as_above", place, column, _POINTS, text, words, f"{place.key}:{column}")


def loose_actions(outline: Outline) -> Iterator[Finding]:
    for action in outline.recommendations.values():
        place, facts = recommendation_place(action), action.text
        if action.status in Recommendation.UNFINISHED:
            if names_nobody(action.owner):
                yield Finding("action_without_owner", place, "owner", _NO_OWNER, facts)
            elif action.owner.startswith("@") and not action.assignee:
                yield Finding("action_owner_unknown", place, "owner", _NOT_A_MEMBER, (facts, action.owner))
            if action.due is None:
                yield Finding("action_without_date", place, "due", _NO_DATE, facts)
        elif not action.response:
            message = _NO_REASON if action.status == Recommendation.Status.REJECTED else _NO_RESPONSE
            yield Finding("closed_without_response", place, "response", message, (facts, action.status))


def _texts(outline: Outline) -> Iterator[tuple[Place, str, str]]:
    for deviation in outline.deviations:
        yield deviation.place, "deviation", deviation.text
        for cause in deviation.children:
            yield cause.place, "cause", cause.text
            for line in (each for each in cause.children if not each.same_as):
                for column in ("consequence", "detection", "alarp", "notes"):
                    yield line.place, column, getattr(line, column)
    for safeguard in outline.safeguards.values():
        yield safeguard_place(safeguard), "text", safeguard.text
    for action in outline.recommendations.values():
        for column in ("text", "owner", "response"):
            yield recommendation_place(action), column, getattr(action, column)
