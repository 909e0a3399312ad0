"""Correcting the SIL results of an earlier release, and telling members which changed."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.utils.translation import gettext as _

from hazop.services.writer import Writer
from lopa.services.corrections import Told, tell
from lopa.services.refusals import figure
from lopa.services.upgrade import tell_of_lopa
from lopa.services.wording import sil_label
from sil.models import SafetyFunction, Verdict
from sil.services.data_sheet import data_sheets
from sil.services.lapses import find_lost_channels
from sil.services.recalculation import recalculate_study


def correct_study(writer: Writer) -> None:
    """For a study from a release that let a pair keep its PFD after it had lost a device."""
    find_lost_channels(writer)
    recalculate_study(writer)
    tell_of_functions(writer)


def tell_of_functions(writer: Writer) -> None:
    def functions(before: Mapping[int, Any]) -> Iterator[Told]:
        for sheet in data_sheets(SafetyFunction.objects.filter(study=writer.study)):
            function: SafetyFunction = sheet.function
            if old := before.get(function.id):
                why = [note.text for note in sheet.notes]
                if (old.get("lopa") or {}).get("rrf") != (function.result["lopa"] or {}).get("rrf"):
                    why.insert(0, _("The result of one of its scenarios changed."))
                yield Told(
                    function.id, str(function), _figures(old), _figures(function.result), " ".join(why)
                )

    tell(writer, "safety_function", "result", functions)
    # A design bears on the scenarios that claim it.
    tell_of_lopa(writer)


def _figures(result: Mapping[str, Any]) -> str:
    required = f"{_('Required SIL')}: {sil_label(result.get('required_sil'))}"
    return f"{required} · {_('PFD')} {figure(result.get('pfd'))} · {Verdict(result['verdict']).label}"
