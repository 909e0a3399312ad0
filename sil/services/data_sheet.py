"""A function's data sheet, in the active language, for its page, the API and reports.

    for sheet in data_sheets(study.safetyfunction_set.all()):
        sheet.facts, sheet.sections, sheet.notes, sheet.pictures()

Everything in it is plain text, so it must be escaped wherever it is put.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from lopa.services.verdicts import worded
from sil.methods.assessment import Json
from sil.models import Role, SafetyFunction, SilCalibration, Verdict
from sil.pictures.function import pictures_of
from sil.services.analysis import uncertainty_of
from sil.services.design import Design, designs_of
from sil.services.trace import Use, uses_of
from sil.wording import sections, working
from sil.wording.findings import Names, Note, longest_interval_sentence, notes_of
from sil.wording.names import UNKNOWN, sil_name
from sil.wording.sections import Section

# To keep to one page, further rows are given by their numbers alone.
_MOST_ROWS = 5


@dataclass(frozen=True)
class DataSheet:
    function: SafetyFunction
    design: Design
    uses: list[Use]
    calibration: SilCalibration

    @property
    def result(self) -> Json:
        result: Json = self.function.result
        return result

    @property
    def tag(self) -> str:
        return self.function.safeguard.tag

    @property
    def text(self) -> str:
        return self.function.safeguard.text

    @property
    def heading(self) -> str:
        return self.text if self.tag in self.text else f"{self.tag} {self.text}"

    @property
    def verdict(self) -> str:
        """The code is `result["verdict"]`."""
        return str(Verdict(self.result["verdict"]).label)

    @property
    def required(self) -> str:
        return sil_name(self.result["required_sil"])

    @property
    def achieved(self) -> str:
        return sil_name(self.result["achieved_sil"])

    @property
    def facts(self) -> list[tuple[str, str]]:
        return [(label, value or UNKNOWN) for label, value in self._facts()]

    @property
    def notes(self) -> list[Note]:
        """Shortfalls, blanks and doubts. A verdict must never be shown without them."""
        return [*notes_of(self.result, self.names), *self._of_scenarios()]

    def _of_scenarios(self) -> Iterator[Note]:
        """Where the design is not what fails them, the scenarios that size it must not go unmentioned."""
        if self.result["verdict"] == Verdict.FAIL:
            return
        sized = (use.scenario.result for use in self.uses if use.scenario and use.role == "sized")
        gaps = [worded(each) for each in sized if each.get("verdict") == "gap"]
        if gaps:
            count = ngettext("%d scenario misses its target.", "%d scenarios miss their target.", len(gaps))
            yield Note("scenarios", f"{count % len(gaps)} {gaps[0].full}")
        if self.lags_behind:
            yield Note("warning", sections.link_sentence(self.function))

    @property
    def lags_behind(self) -> bool:
        """The design passes, but LOPA counts a worse PFD or none, because it is not linked."""
        passes = self.result["verdict"] in (Verdict.PASS, Verdict.PROVISIONAL) and not self.function.link_pfd
        return bool(passes and self.result["lopa"] and sections.link_sentence(self.function))

    @property
    def names(self) -> Names:
        devices = {device.id: device.tag for device in self.design.devices}
        return Names(self.design.names(), devices, self.calibration.currency)

    @property
    def lopa(self) -> Section | None:
        return sections.from_lopa(self.result, self.uses)

    @property
    def graph(self) -> Section | None:
        return sections.from_graph(self.function, self.calibration)

    @property
    def verification(self) -> Section:
        return sections.verification(self.function, self.design)

    @property
    def working(self) -> Section:
        return working.three_checks(self.result, self.design)

    @property
    def remarks(self) -> list[str]:
        """What there is to say besides the working."""
        longest = longest_interval_sentence(self.result["longest_interval"])
        link = "" if self.lags_behind else sections.link_sentence(self.function)
        lines = (longest, sections.spurious_sentence(self.result), link)
        return list(filter(None, lines))

    @cached_property
    def uncertainty(self) -> list[str]:
        return working.uncertainty_lines(uncertainty_of(self.result, self.design), self.result)

    @property
    def trace(self) -> Section:
        return sections.trace(self.result, self.uses, _MOST_ROWS)

    @property
    def sections(self) -> list[Section]:
        return [each for each in (self.lopa, self.graph, self.verification, self.trace) if each]

    def pictures(self) -> dict[str, str]:
        """Self-contained SVG: `risk_graph`, `step_PARAMETER`, `shares`, `interval` and `saw_tooth`."""
        return dict(pictures_of(self.function, self.design, self.calibration.scales))

    def _timing(self) -> str:
        response, allowed = self.function.response_time, self.function.process_safety_time
        return f"{response or UNKNOWN} ({_('process safety time')}: {allowed})" if allowed else response

    def _facts(self) -> Iterator[tuple[str, str]]:
        function = self.function
        yield _("Trip point"), function.trip_point
        yield _("Safe state"), function.safe_state
        yield _("Response time"), self._timing()
        yield _("Sensors"), self.design.describe(Role.SENSOR)
        yield _("Logic solver"), self.design.describe(Role.LOGIC_SOLVER)
        yield _("Final elements"), self.design.describe(Role.FINAL_ELEMENT)
        if function.notes:
            yield _("Notes"), function.notes


def data_sheets(functions: QuerySet[SafetyFunction]) -> list[DataSheet]:
    """For functions of one study, in a fixed number of queries."""
    records = list(functions.select_related("safeguard").prefetch_related("study").order_by("id"))
    if not records:
        return []
    designs = designs_of([each.id for each in records])
    uses = uses_of([each.safeguard_id for each in records])
    calibration = SilCalibration.of(records[0].study_id)
    return [DataSheet(each, designs[each.id], uses[each.safeguard_id], calibration) for each in records]


def data_sheet(function: SafetyFunction) -> DataSheet:
    return data_sheets(SafetyFunction.objects.filter(pk=function.id))[0]
