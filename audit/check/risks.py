"""Risks that are left as they are, and ratings that do not hold together."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from audit.check import wording
from audit.check.findings import Finding
from audit.check.outline import Line, Outline
from hazop.methods.decimals import exceeds
from hazop.methods.matrix import OVERALL, Matrix
from hazop.methods.rating import (
    LIKELIHOOD_DISAGREES,
    SEVERITY_DISAGREES,
    Rating,
    by_category,
    contradicted,
    severities,
)
from hazop.methods.urgency import class_tolerability, tolerability_of

_NO_ACTION = _("Nothing is recommended to lower this risk.")
_ALL_REJECTED = _("Every recommendation for this risk has been rejected.")
_NOT_ENOUGH = _("The recommendations leave this risk intolerable.")
_NO_ALARP = _("Say why this risk is as low as reasonably practicable.")
_CONTRADICTS = _("%(stage)s: the likelihood is %(chosen)s, but %(frequency)s a year is level %(band)s.")
_OTHER_LEVEL = _(
    "%(stage)s: the severity is %(chosen)s, but %(quantity)s is level %(band)s. The worse counts."
)
_NO_SAFEGUARD = _(
    "The current rating is better than the one before safeguards, but the row has no safeguard."
)
_NO_RECOMMENDATION = _("The rating is better after recommendations, but the row has none that stands.")


def untreated(outline: Outline) -> Iterator[Finding]:
    for line in outline.rows:
        tolerability = tolerability_of(outline.matrix, line.ratings)
        if tolerability == "moderate" and not line.alarp:
            yield Finding("moderate_without_alarp", line.place, "alarp", _NO_ALARP, line.facts())
        elif tolerability == "intolerable" and not line.standing_recommendations:
            message = _ALL_REJECTED if line.recommendations else _NO_ACTION
            yield Finding("intolerable_without_action", line.place, "recommendations", message, line.facts())
        elif (after := line.ratings.get("after")) and (
            class_tolerability(outline.matrix, after["risk"]) == "intolerable"
        ):
            yield Finding("intolerable_after_actions", line.place, "after.risk", _NOT_ENOUGH, line.facts())


def contradictions(outline: Outline) -> Iterator[Finding]:
    for line in outline.rows:
        for stage, rating in line.ratings.items():
            chosen, frequency = rating["likelihood"], rating["frequency"]
            if LIKELIHOOD_DISAGREES in rating["flags"] and frequency is not None:
                band = outline.matrix.band_of(frequency)
                if chosen in (None, band):
                    chosen = ", ".join(sorted(set(rating.get("likelihoods", {}).values())))
                yield Finding(
                    "likelihood_contradicts_frequency",
                    line.place,
                    f"{stage}.likelihood",
                    _CONTRADICTS,
                    (line.cause.text, line.consequence, chosen, frequency, band),
                    {
                        "stage": wording.STAGE_NAMES[stage],
                        "chosen": chosen,
                        "frequency": wording.number(frequency),
                        "band": band,
                    },
                    f"{line.place.key}:{stage}",
                )


def contradicted_severities(outline: Outline) -> Iterator[Finding]:
    for line in outline.rows:
        for stage, rating in line.ratings.items():
            levels = contradicted(outline.matrix, rating) if SEVERITY_DISAGREES in rating["flags"] else {}
            for category, level in levels.items():
                chosen, quantity = rating["severity"][category], rating["quantities"][category]
                named = {"chosen": chosen, "quantity": wording.number(quantity), "band": level}
                yield Finding(
                    "severity_contradicts_quantity",
                    line.place,
                    f"{stage}.severity",
                    _OTHER_LEVEL,
                    (line.cause.text, line.consequence, chosen, quantity, level),
                    named | {"stage": wording.STAGE_NAMES[stage]},
                    f"{line.place.key}:{stage}:{category}",
                )


def unexplained(outline: Outline) -> Iterator[Finding]:
    for line in outline.rows:
        for earlier, later in _steps_without_a_reason(line):
            column = _improved(outline.matrix, line.ratings[earlier], line.ratings[later])
            # A means of detection is a control in place, as a safeguard is.
            if column and not (column == "detection" and later == "current" and line.detection):
                yield Finding(
                    "unexplained_improvement",
                    line.place,
                    f"{later}.{column}",
                    _NO_SAFEGUARD if later == "current" else _NO_RECOMMENDATION,
                    line.facts(),
                    subject=f"{line.place.key}:{later}",
                )


def _steps_without_a_reason(line: Line) -> Iterator[tuple[str, str]]:
    stages = line.ratings
    if "before" in stages and "current" in stages and not line.safeguards:
        yield "before", "current"
    if "after" in stages and not line.standing_recommendations:
        if "current" in stages:
            yield "current", "after"
        elif "before" in stages and not line.safeguards:
            yield "before", "after"


def _improved(matrix: Matrix, earlier: Rating, later: Rating) -> str:
    """The input that got better, or "". A blank is no improvement."""
    first, second = earlier["frequency"], later["frequency"]
    if first is not None and second is not None and exceeds(first, second):
        return "frequency"
    if 0 < _likelihood_rank(matrix, later) < _likelihood_rank(matrix, earlier):
        return "likelihood"
    if "likelihoods" in earlier or "likelihoods" in later:
        was, now = (
            {
                each.category: matrix.likelihood_ranks.get(each.likelihood or "", 0)
                for each in by_category(matrix, r)
            }
            for r in (earlier, later)
        )
        if any(0 < rank < was.get(category, 0) for category, rank in now.items()):
            return "likelihood"
    old, new = (
        {category: matrix.severity_ranks[code] for category, code in severities(matrix, rating).items()}
        for rating in (earlier, later)
    )
    if old and new and (OVERALL in old or OVERALL in new or old.keys() - new.keys()):
        # A category that is left out of the later rating lowers the risk too, if it was the worst.
        old[OVERALL], new[OVERALL] = max(old.values()), max(new.values())
    if any(rank < old.get(category, 0) for category, rank in new.items()):
        return "severity"
    was_found, is_found = (matrix.detection_ranks.get(r.get("detection") or "", 0) for r in (earlier, later))
    return "detection" if 0 < is_found < was_found else ""


def _likelihood_rank(matrix: Matrix, rating: Rating) -> int:
    frequency = rating["frequency"]
    code = rating["likelihood"] or (frequency and matrix.band_of(frequency))
    return matrix.likelihood_ranks[code] if code else 0
