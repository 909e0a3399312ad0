from collections.abc import Sequence

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from drawings.models import Drawing
from drawings.services.problems import describe
from drawings.services.reading import has_ocr
from hazop.methods.tags import Tag

QUESTIONS = {
    "control_valve_open_closed": _("Control valve %(tag)s fails neither open nor closed in any cause."),
    "control_valve_open": _("Control valve %(tag)s fails open in no cause."),
    "control_valve_closed": _("Control valve %(tag)s fails closed in no cause."),
    "shutoff_valve_closed": _("Valve %(tag)s closes by mistake in no cause."),
    "blowdown_valve_open": _("Valve %(tag)s opens by mistake in no cause."),
    "controller_fails": _("Control loop %(tag)s fails in no cause."),
    "pump_stops": _("Pump %(tag)s stops in no cause."),
    "compressor_stops": _("Compressor %(tag)s stops in no cause."),
    "exchanger_leaks": _("Heat exchanger %(tag)s leaks in no cause."),
    "relief_guards_nothing": _("Relief device %(tag)s is in no safeguard. What does it guard against?"),
    "trip_guards_nothing": _("Trip %(tag)s is in no safeguard. What does it guard against?"),
    "control_valve_manual": _("Control valve %(tag)s is wrongly set by hand, or bypassed, in no cause."),
    "sensor_low_high": _("Sensor %(tag)s reads neither low nor high in any cause."),
    "sensor_low": _("Sensor %(tag)s reads low in no cause."),
    "sensor_high": _("Sensor %(tag)s reads high in no cause."),
    "pump_leaks": _("Pump %(tag)s leaks in no cause."),
    "compressor_leaks": _("Compressor %(tag)s leaks in no cause."),
    "exchanger_fouls": _("Heat exchanger %(tag)s fouls in no cause."),
    "vessel_fire": _("A fire around %(tag)s is in no cause."),
    "relief_open": _("Relief device %(tag)s opens too early in no cause."),
    "not_examined": _("%(tag)s is on a drawing, and in no row."),
    "not_on_drawing": _("%(tag)s is in the worksheet, and on no drawing."),
    "precedent": _("Under “%(deviation)s”, another study has “%(cause)s”. Can that happen with %(tags)s?"),
    "rating": _("“%(consequence)s” has severity %(here)s here. Another study gives a like one %(there)s."),
}
GROUPS = {
    "kind": _("Questions from the kind of equipment"),
    "not_on_drawing": _("In the worksheet, and on no drawing"),
    "precedent": _("Recorded in your other studies"),
    "rating": _("Rated much differently elsewhere"),
    "not_examined": _("On a drawing, and in no row"),
}
DEVICE_LEFT = _("It relies on %(tags)s, which the present revision of %(drawing)s no longer shows.")
CAUTION = _("These are questions for the team. A short list does not show that nothing was missed.")


def named(tags: Sequence[Tag]) -> str:
    return ", ".join(map(str, tags))


def slip_text(near: Sequence[Tag]) -> str:
    return gettext("It may be a slip: compare %(tags)s.") % {"tags": named(near)} if near else ""


def sheets_name(drawing: Drawing, pages: Sequence[int]) -> str:
    if len(drawing.pages) == 1 or len(pages) == len(drawing.pages):
        return str(drawing)
    return gettext("%(drawing)s, page %(pages)s") % {"drawing": drawing, "pages": ", ".join(map(str, pages))}


def why_unread(drawing: Drawing) -> str:
    """And how to get its tags."""
    if drawing.tags_state in ("", Drawing.TagsState.READING):
        return gettext("Its tags are still being read.")
    if problem := drawing.reading.get("problem"):
        return gettext("Its tags could not be read.") + " " + describe(*problem)
    ways = gettext(
        "It has no readable tags, so nothing on it is checked. "
        "Upload a PDF with text or a DEXPI file, import a list of tags, or add them by hand."
    )
    if has_ocr():
        return ways
    return ways + " " + gettext("For scans, an administrator can install the optional extra “ocr”.")
