"""How sure a required SIL is, in plain words."""

from django.utils.translation import gettext as _

from sil.methods.assessment import Json
from sil.wording.names import amount, apart, number, parameter_names, sil_name


def shift_sentence(shift: Json, currency: str = "") -> str:
    """Such as "SIL 3 if the loss passes 100,000: 25,000 away"."""
    parts = [(_condition(change, currency), _gap(change, currency)) for change in shift["changes"]]
    if len(parts) == 1:
        conditions = ": ".join(filter(None, parts[0]))
    else:
        *first, last = (f"{condition} ({gap})" if gap else condition for condition, gap in parts)
        conditions = _("%(first)s and %(last)s") % {"first": ", ".join(first), "last": last}
    return _("%(sil)s if %(conditions)s") % {"sil": sil_name(shift["sil"]), "conditions": conditions}


def margin_sentences(lopa: Json) -> list[str]:
    sentences = []
    if lopa["factor_up"] == 1:
        sentences.append(_("%(sil)s if the frequency rises at all") % {"sil": sil_name(lopa["sil_up"])})
    elif lopa["factor_up"]:
        sentences.append(
            _("%(sil)s if the frequency rises by a factor of more than %(factor)s")
            % {"sil": sil_name(lopa["sil_up"]), "factor": apart(lopa["factor_up"], 1)[0]}
        )
    if lopa["factor_down"]:
        sentences.append(
            _("%(sil)s if the frequency falls by a factor of %(factor)s")
            % {"sil": sil_name(lopa["sil_down"]), "factor": apart(lopa["factor_down"], 1)[0]}
        )
    return sentences


def limit_sentence(warning: Json, currency: str = "") -> str:
    field, on_limit = warning["field"], warning["code"] == "on_limit"
    if field == "rrf":
        name = _("RRF from LOPA")
        value, limit = apart(warning["value"], warning["limit"])
    else:
        name = parameter_names()[field]
        value, limit = (in_unit(field, warning[each], currency) for each in ("value", "limit"))
    if on_limit:
        place = _("%(name)s: %(limit)s sits exactly on a limit.")
    else:
        place = _("%(name)s: %(value)s is near the limit of %(limit)s.")
    if warning["changes_sil"]:
        effect = _("Across it the result is: %(sil)s.") % {"sil": sil_name(warning["sil"])}
    else:
        effect = _("Crossing it alone does not change the SIL.")
    return f"{place % {'name': name, 'value': value, 'limit': limit}} {effect}"


def in_unit(parameter: str, value: float | None, currency: str) -> str:
    return (
        f"{currency}\N{NO-BREAK SPACE}{amount(value)}".strip()
        if parameter == "cost" and value is not None
        else amount(value)
    )


def distance(shift: Json) -> str:
    return number(shift["distance"])


def _condition(change: Json, currency: str) -> str:
    parameter = change["parameter"]
    if parameter == "avoidable":
        return (
            _("the hazard can no longer be avoided") if change["value"] else _("the hazard becomes avoidable")
        )
    subjects = {
        "injury": _("the number of fatalities"),
        "environment": _("the environmental grade"),
        "cost": _("the loss"),
        "occupancy": _("the occupancy"),
        "demand_rate": _("the yearly demand rate"),
    }
    text = (
        _("%(subject)s passes %(limit)s") if change["must"] == "pass" else _("%(subject)s falls to %(limit)s")
    )
    return text % {"subject": subjects[parameter], "limit": in_unit(parameter, change["limit"], currency)}


def _gap(change: Json, currency: str) -> str:
    if change["must"] == "switch":
        return ""
    if not change["gap"]:
        return _("it sits on the limit")
    return _("%(gap)s away") % {"gap": in_unit(change["parameter"], change["gap"], currency)}
