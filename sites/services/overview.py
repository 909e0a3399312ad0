"""A site's figures, from the studies that one person may read."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.utils import timezone

from accounts.models import User
from hazop.methods.matrix import Matrix
from hazop.models import Site, Study
from hazop.services.carried import families
from hazop.services.kinds import Values
from hazop.services.sites import hidden_studies, studies_in, superseded
from hazop.services.wording import matrix_in_language
from lopa.services.verdicts import verdict_labels
from sites.services.statuses import STATUS_FIELDS, statuses_of
from sites.services.tallies import BASIS_FIELDS, UNRATED, by_owner, open_actions, tallies_of


@dataclass(frozen=True)
class MatrixGroup:
    """Studies whose classes mean the same, and so can be added up."""

    key: str
    matrix: Matrix
    studies: list[Any]
    counts: Counter[str]

    @property
    def classes(self) -> list[Values]:
        """The worst first."""
        classes = reversed(matrix_in_language(self.matrix.definition)["classes"])
        return [{**each, "count": self.counts[each["code"]]} for each in classes]

    @property
    def unrated(self) -> int:
        return self.counts[UNRATED]


class Overview:
    """A study that has a revalidation leaves its rows and scenarios to that, so none counts twice."""

    def __init__(self, site: Site, user: User) -> None:
        self.site, self.today = site, timezone.localdate()
        fields = dict.fromkeys((*STATUS_FIELDS, *BASIS_FIELDS, "tally__counts"))
        self.studies: list[Any] = list(studies_in(site, user).order_by("id").values_list(*fields, named=True))
        self.hidden_studies = hidden_studies(site, user)
        self.superseded = superseded(self.studies)
        self.counted = [each for each in self.studies if each.id not in self.superseded]
        self.statuses = statuses_of(self.studies, self.today)

    @cached_property
    def tallies(self) -> dict[int, Values]:
        return tallies_of(self.counted)

    @cached_property
    def revalidations(self) -> dict[str, int]:
        counts = Counter(each.due for each in self.statuses)
        return {state: counts[state] for state in ("overdue", "soon", "undated")}

    @cached_property
    def matrices(self) -> list[MatrixGroup]:
        groups = defaultdict(list)
        for each in self.counted:
            if self.tallies[each.id]["classes"]:
                groups[self.tallies[each.id]["matrix"]].append(each)
        samples = Study.objects.only("matrix_definition").in_bulk([each[0].id for each in groups.values()])
        return [
            MatrixGroup(key, samples[studies[0].id].risk_matrix, studies, self._summed("classes", studies))
            for key, studies in sorted(groups.items(), key=lambda group: -len(group[1]))
            if studies[0].id in samples
        ]

    @cached_property
    def verdicts(self) -> dict[str, int]:
        counts = self._summed("verdicts", self.counted)
        return {code: counts[code] for code in verdict_labels()}

    @cached_property
    def owners(self) -> list[Values]:
        """The most overdue first. Related studies share actions, so theirs are counted together."""
        first = families()
        sizes = Counter(first[each.id] for each in self.studies if each.id in first)
        related = {each.id for each in self.studies if each.id in first and sizes[first[each.id]] > 1}
        parts = [self.tallies[each.id]["owners"] for each in self.counted if each.id not in related]
        lines = defaultdict(list)
        for part in (*parts, by_owner(open_actions(related, self.today)) if related else {}):
            for key, line in part.items():
                lines[key].append(line)
        owners = []
        for names, *columns in (zip(*each, strict=True) for each in lines.values()):
            *ages, overdue = map(sum, columns)
            owners.append({"owner": names[0], "ages": ages, "open": sum(ages), "overdue": overdue})
        return sorted(owners, key=lambda each: (-each["overdue"], -each["open"], each["owner"]))

    @cached_property
    def actions(self) -> dict[str, int]:
        return {name: sum(each[name] for each in self.owners) for name in ("open", "overdue")}

    def as_json(self) -> Values:
        return {
            "hidden_studies": self.hidden_studies,
            "studies": len(self.studies),
            "revalidations": self.revalidations,
            "matrices": [
                {
                    "matrix": group.key,
                    "studies": [each.id for each in group.studies],
                    "classes": group.classes,
                    "unrated": group.unrated,
                }
                for group in self.matrices
            ],
            "verdicts": self.verdicts,
            "actions": self.actions,
            "owners": self.owners,
        }

    def _summed(self, name: str, studies: list[Any]) -> Counter[str]:
        total: Counter[str] = Counter()
        for each in studies:
            for code, count in self.tallies[each.id][name].items():
                total[code] += count
        return total
