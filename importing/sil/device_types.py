"""Device types. One that the study has already, by its name, is brought up to date."""

from collections.abc import Callable
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from hazop.methods.decimals import total
from hazop.methods.text import fold
from hazop.services.errors import Invalid
from hazop.services.writer import Writer
from importing.sil.loading import Loader
from importing.sil.table import Listing, by_spelling
from sil.methods.plausibility import RATES, is_unlikely_rate
from sil.models import DeviceType
from sil.models.fields import read_rate
from sil.wording.findings import Names, finding_sentence

_HEADINGS = {
    "name": "device type, device, model, make and model, nome, tipo de dispositivo, dispositivo, modelo",
    "description": "service, descrição",
    "lambda_du": "dangerous undetected, dangerous undetected rate, perigosa não detectada",
    "lambda_dd": "dangerous detected, dangerous detected rate, perigosa detectada",
    "lambda_s": "safe, safe failure rate, segura, falha segura",
    "lambda_sd": "safe detected, segura detectada",
    "lambda_su": "safe undetected, segura não detectada",
    "error_factor": "ef, fator de erro",
    "hardware_type": "type a or b, type a/b, a/b, architecture type, tipo a ou b, tipo a/b",
    "capability": "sc, systematic capability, cs, capacidade sistemática",
    "prior_use": "proven in use, prior-use justification, uso prévio, uso anterior",
    "useful_life_h": "useful life, life, lifetime, vida útil",
    "source": "reference, data source, certificate, fonte, referência",
    "illustrative": "ilustrativo",
    # The name, or A or B.
    "type": "tipo",
}
_NONE = ("", "-", "–", "—", "n/a", "na", "n/d")
# "No" under Prior use is no justification.
_NO = (*_NONE, "no", "n", "nao", "none", "nenhum", "false", "falso", "0")


def _columns() -> list[str]:
    rates = [f"{symbol} (FIT)" for symbol in ("λDU", "λDD", "λS")]
    others = [
        _("Error factor"),
        _("Type A or B"),
        _("SC"),
        _("Prior use"),
        f"{_('Useful life')} ({_('years')})",
    ]
    return [_("Device type"), _("Description"), *rates, *others, _("Source")]


def _start(writer: Writer, table: Listing) -> Callable[[dict[str, str], list[str]], str]:
    known = {fold(each.name): each for each in DeviceType.objects.filter(study=writer.study)}
    seen: set[str] = set()

    def store(texts: dict[str, str], remarks: list[str]) -> str:
        values = _values(texts)
        name = fold(values.get("name", ""))
        if name and name in seen:
            raise Invalid({"name": _("“%s” is in the file twice.") % values["name"]})
        seen.add(name)
        if not name:
            raise Invalid({"name": _("The device type has no name.")})
        version = known[name].version if name in known else None
        record = writer.update(known[name], values) if version else writer.create(DeviceType, values)
        for rate in (rate for rate in RATES if is_unlikely_rate(getattr(record, rate))):
            query = {"code": "unlikely_rate", "field": rate, "value": getattr(record, rate)}
            remarks.append(finding_sentence(query, Names({}, {})))
        if record.lambda_du is None:
            remarks.append(_("“%s” has no λDU.") % record.name)
        return "created" if not version else "updated" if record.version > version else "unchanged"

    return store


def _values(texts: dict[str, str]) -> dict[str, Any]:
    values: dict[str, Any] = {name: "" if fold(text) in _NONE else text for name, text in texts.items()}
    if "type" in values:
        either = values.pop("type")
        values.setdefault("hardware_type" if "name" in values else "name", either)
    if fold(values.get("prior_use", "?")) in _NO:
        values["prior_use"] = ""
    if "illustrative" in values:
        values["illustrative"] = fold(values["illustrative"]) not in _NO
    if parts := [values.pop(name) for name in ("lambda_sd", "lambda_su") if name in values]:
        try:
            rates = [read_rate(part) for part in parts]
        except ValidationError as error:
            raise Invalid({"lambda_s": error.messages}) from None
        values.setdefault("lambda_s", None if None in rates else total(filter(None, rates)))
    return values


DEVICE_TYPES = Loader(by_spelling(_HEADINGS), [("name", "type"), ("lambda_du",)], 500, _columns, _start)
