"""The ratings of an Open-PHA scenario, which cite the levels of its risk criteria."""

from hazop.methods.matrix import OVERALL
from importing.problems import Place, Warnings
from importing.reading.levels import Scale
from importing.reading.opha.criteria import Criteria
from importing.reading.opha.fields import CATEGORIES, Record, text_of
from importing.reading.ratings import StudyScales
from importing.reading.study import Rating

_STAGES = {"before": "_Before_Safeguards", "current": "", "after": "_After_Recommendations"}


class RatingReader:
    """The study's matrix may be the file's own, or one that Guideword had it carry."""

    def __init__(
        self, criteria: Criteria, scales: StudyScales, warnings: Warnings, *, is_own: bool, is_carried: bool
    ) -> None:
        self._criteria, self._scales, self._warnings = criteria, scales, warnings
        self._is_own, self._is_carried = is_own, is_carried

    def read(self, cause: Record, consequence: Record, place: Place) -> dict[str, Rating]:
        fields = cause | {key: value for key, value in consequence.items() if value not in (None, "", "null")}
        ratings = {stage: self._rating(fields, suffix, place) for stage, suffix in _STAGES.items()}
        return {stage: rating for stage, rating in ratings.items() if rating != Rating()}

    def _rating(self, fields: Record, suffix: str, place: Place) -> Rating:
        rating, criteria = Rating(), self._criteria

        def level(scale: Scale, codes: dict[str, str], key: str, slot: str) -> str | None:
            if key not in codes:
                self._warnings.add("reference_missing", place, list="Risk Criteria")
                return None
            scale.count(codes[key], place)
            code = scale.matches[codes[key]].code
            if code is None:
                rating.unmatched[slot] = codes[key]
            return code

        if key := text_of(fields, f"Likelihood_ID{suffix}"):
            rating.likelihood = level(self._scales.likelihood, criteria.likelihoods, key, "likelihood")
        for name in ("Consequence", *CATEGORIES):
            if key := text_of(fields, f"{name}_Severity_ID{suffix}"):
                category = CATEGORIES.get(name) or criteria.categories.get(key, OVERALL)
                known = {each["code"] for each in self._scales.matrix.definition["categories"]}
                category = OVERALL if self._is_carried and category not in known else category
                self._scales.add_category(category)
                if code := level(self._scales.severity, criteria.severities, key, f"severity:{category}"):
                    rating.severity[category] = code
        printed = criteria.classes.get(text_of(fields, f"Risk_Rank_ID{suffix}"))
        severity = self._scales.matrix.worst(rating.severity.values())
        if printed and rating.likelihood and severity and self._is_own:
            ours = self._scales.matrix.class_of(rating.likelihood, severity)
            if ours and ours != printed:
                self._warnings.add("risk_differs", place, text=printed, ours=ours)
        return rating
