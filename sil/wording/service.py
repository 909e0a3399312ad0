"""The plant's record in words."""

from collections.abc import Iterator
from datetime import date

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from hazop.methods.decimals import HOURS_A_YEAR
from hazop.services.dates import day_text
from sil.methods.experience import Observed
from sil.services.in_service import Population, Service, Tested
from sil.wording.names import UNKNOWN, amount, interval, number
from sil.wording.sections import measure_of

_SYMBOLS = {"lambda_du": "λDU", "lambda_dd": "λDD", "lambda_s": "λS"}


def day(value: date | None) -> str:
    return UNKNOWN if value is None else day_text(value)


def rough(value: float | None) -> str:
    return number(value and float(f"{value:.3g}"))


def kept_interval(hours: float) -> str:
    text = interval(hours)
    if text.endswith(" h") and hours > HOURS_A_YEAR / 12:
        return _("%s months") % rough(hours * 12 / HOURS_A_YEAR)
    return text if not text.endswith(" h") else f"{amount(round(hours))} h"


def rate_names() -> dict[str, str]:
    return {
        "lopa": _("Demands, by LOPA"),
        "graph": _("Demands, by the risk graph"),
        "spurious": _("Spurious trips"),
    }


def population_name(population: Population) -> str:
    return f"{population.name}, {_SYMBOLS[population.rate]}"


def finding_name(found: Observed) -> tuple[str, str]:
    """Its words and its tone."""
    return {
        "worse": (_("Contradicted"), "danger"),
        "better": (_("Better than assumed"), "good"),
        "consistent": (_("Not contradicted"), ""),
        None: (_("Nothing assumed"), ""),
    }[found.finding]


def overdue_sentence(tested: Tested) -> str:
    days = tested.schedule.days_overdue
    return ngettext(
        "Overdue: %(name)s. The earliest was due on %(due)s, %(days)d day ago.",
        "Overdue: %(name)s. The earliest was due on %(due)s, %(days)d days ago.",
        days,
    ) % {"name": tested.name, "due": day(tested.schedule.due), "days": days}


def contradiction(name: str, found: Observed, unit: str) -> str:
    words = {part: rough(getattr(found, part)) + unit for part in ("rate", "lower", "assumed")}
    sentence = _(
        "%(name)s: the record gives %(rate)s, and at least %(lower)s. The study assumes %(assumed)s."
    )
    return sentence % (words | {"name": name})


def population_contradiction(population: Population) -> str:
    return contradiction(population_name(population), population.observed, "/h")


def contradictions(service: Service) -> Iterator[str]:
    """Those of the function's own."""
    result = service.function.result
    for code, found in service.rates.items():
        if found.finding == "worse":
            yield contradiction(rate_names()[code], found, f"/{_('year')}")
    if service.kept and service.misses_as_kept:
        figure, measure = measure_of(result)
        words = {
            "measure": measure,
            "value": number(getattr(service.kept, figure)),
            "target": number(result["target"]),
        }
        yield (
            _(
                "At the intervals really kept, the %(measure)s is %(value)s, "
                "and misses the target of %(target)s."
            )
            % words
        )
    if count := service.failed_demands:
        yield ngettext("It failed on %d real demand.", "It failed on %d real demands.", count) % count
    if service.worn_out:
        yield _("Past its useful life: %s.") % ", ".join(device.tag for device in service.worn_out)
