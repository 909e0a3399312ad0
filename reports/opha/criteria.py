"""A matrix as Open-PHA's risk criteria, which have a severity scale for each of five categories."""

from hazop.methods.matrix import TOLERABILITIES, Matrix
from reports.opha.shapes import CATEGORIES, Record, number, text

# Open-PHA has one severity to a row, and it must be of one of its categories.
_USUAL = "Safety"


class Criteria:
    def __init__(self, matrix: Matrix) -> None:
        self.matrix = matrix

    def likelihood_id(self, code: str | None) -> str:
        return f"likelihood{self.matrix.likelihood_ranks[code]}" if code else "null"

    def severity_id(self, category: str, code: str | None) -> str:
        return f"severity{type_of(category).lower()}{self.matrix.severity_ranks[code]}" if code else "null"

    def class_id(self, code: str | None) -> str:
        return f"rank{self.matrix.class_ranks[code]}" if code else ""

    def as_record(self) -> Record:
        definition = self.matrix.definition
        blank = {"ID": "empty", "Alarp_Analysis_Category": "", "Alarp_Analysis_Category_Description": ""}
        return {
            "Likelihoods": self._likelihoods(),
            "Severities": [
                {
                    "ID": self.severity_id(category, level["code"]),
                    "Severity_Type": name,
                    "RM_Description": text(
                        " - ".join(filter(None, (level["name"], level["descriptions"].get(category))))
                    ),
                    "RM_Tmel": number(self.matrix.tolerable_frequency(category, level["code"])),
                    "Code": text(level["code"]),
                }
                for category, name in CATEGORIES.items()
                for level in reversed(definition["severities"])
            ],
            "Intersections": self._intersections(),
            "Risk_Rankings": [
                {
                    "ID": self.class_id(each["code"]),
                    "RM_Description": text(each["name"]),
                    "Code": text(each["code"]),
                    "Color": each["colour"],
                    "Priority": str(priority),
                    "Required_Lopa_Credits": str(TOLERABILITIES.index(each["tolerability"])),
                }
                for priority, each in enumerate(reversed(definition["classes"]), 1)
            ],
            "Consequence_Classifications": [
                {
                    "ID": f"classification{name.lower()}",
                    "CC_Description": "",
                    "Code": "",
                    "Severity_Type": name,
                }
                for name in CATEGORIES.values()
            ],
            "Consequence_Magnitudes": [{"ID": "magnitude", "CS_Description": "", "Code": ""}],
            "Consequence_Intersections": [
                {
                    "ID": f"magnitude{name.lower()}",
                    "Consequence_Classification_ID": f"classification{name.lower()}",
                    "Consequence_Magnitude_ID": "magnitude",
                    "Severity_ID": None,
                }
                for name in CATEGORIES.values()
            ],
            "Alarp_Analysis_Categories": [blank],
        }

    def _likelihoods(self) -> list[Record]:
        """Each has the top of its band as its frequency. The last band is given a decade."""
        limits = self.matrix.frequency_limits
        tops = [*limits, limits[-1] * 10] if limits else [None] * len(self.matrix.likelihood_ranks)
        return [
            {
                "ID": self.likelihood_id(level["code"]),
                "RM_Description": text(level["name"]),
                "Frequency": number(top),
                "Code": text(level["code"]),
            }
            for level, top in zip(self.matrix.definition["likelihoods"], tops, strict=True)
        ]

    def _intersections(self) -> list[Record]:
        cells = [
            (self.severity_id(category, severity), self.likelihood_id(likelihood), self.class_id(risk))
            for category in CATEGORIES
            for severity in self.matrix.severity_ranks
            for likelihood in self.matrix.likelihood_ranks
            if (risk := self.matrix.class_of(likelihood, severity))
        ]
        names = ("Severity_ID", "Likelihood_ID", "Risk_Rank_ID")
        return [{"ID": "".join(cell[:2]), **dict(zip(names, cell, strict=True))} for cell in cells]


def type_of(category: str) -> str:
    return CATEGORIES.get(category, _USUAL)
