"""The 88 rows of the separator HAZOP of Prado (2018, UNICAMP, appendix B), as the dashboard takes them."""

from dashboard.methods.figures import Figures
from hazop.methods.matrix import Matrix
from hazop.methods.presets import PRESETS
from hazop.methods.rating import assess, blank_rating
from tests.fuzzyrisk.test_published import ROWS

DEFINITION = PRESETS["process-5x5"]()


def rated(likelihood=None, severity=None, frequency=None, definition=DEFINITION):
    rating = blank_rating() | {"likelihood": likelihood, "frequency": frequency}
    rating["severity"] = {"overall": severity} if severity else {}
    assess(Matrix(definition), [rating])
    return rating


def scenario(number, node, parameter, current):
    return number, node, parameter, None, current, None


def separator(*, as_printed=False):
    """`as_printed` keeps the source's two slips: one wrong class, and one fuzzy value of another severity."""
    scenarios = []
    for number, row in enumerate(ROWS, start=1):
        frequency = 1 / float(row["return_period_years"])
        rating = rated(row["likelihood"], row["severity"], frequency)
        if as_printed:
            rating["risk"] = DEFINITION["classes"][int(row["printed_risk"]) - 1]["code"]
            rating["fuzzy_risk"] = rated(None, row["fuzzy_severity"], frequency)["fuzzy_risk"]
        scenarios.append(
            scenario(number, int(row["node"]), ("Flow", "Pressure", "Level")[number % 3], rating)
        )
    return Figures.of(DEFINITION, {1: "1. Separator", 2: "2. Oil outlet"}, scenarios)
