from collections import defaultdict
from collections.abc import Sequence

from django.utils.functional import lazy
from django.utils.text import get_text_list
from django.utils.translation import gettext, pgettext_lazy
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
    "check_valve_fails": _("Check valve %(tag)s fails in no cause."),
    "strainer_fouls": _("Filter %(tag)s blocks in no cause."),
    "controller_fails": _("Control loop %(tag)s fails in no cause."),
    "pump_stops": _("Pump %(tag)s stops in no cause."),
    "compressor_stops": _("Compressor %(tag)s stops in no cause."),
    "exchanger_leaks": _("Heat exchanger %(tag)s leaks in no cause."),
    "relief_guards_nothing": _("Relief device %(tag)s is in no safeguard. What does it guard against?"),
    "trip_guards_nothing": _("Trip %(tag)s is in no safeguard. What does it guard against?"),
    "further": _("No cause has this: %(failure)s."),
    "effect": _("The study has this elsewhere, and not under “%(deviation)s”: %(failure)s."),
    "not_examined": _("%(tag)s is on a drawing, and in no row."),
    "not_on_drawing": _("%(tag)s is in the worksheet, and on no drawing."),
    "precedent": _("Under “%(deviation)s”, another study has “%(cause)s”. Can that happen with %(tags)s?"),
    "rating": _("“%(consequence)s” has severity %(here)s here. Another study gives a like one %(there)s."),
}
# For those who may not be able to open the other study.
UNSOURCED = {
    "precedent": _("Under “%(deviation)s”, another study has a cause that this node lacks: %(failure)s."),
    "rating": _(
        "“%(consequence)s” has severity %(here)s here. Another study rates a like one much differently."
    ),
}
# What a team answers in one go is asked in one go.
TOGETHER = {
    "effect": _("The study has these elsewhere, and not under “%(deviation)s”: %(failures)s."),
    "controller_fails": _("These control loops fail in no cause: %(tags)s."),
    "further": _("No cause has these: %(failures)s."),
    "instruments": _("These instruments are on a drawing, and in no row: %(tags)s."),
    "fittings": _("These valves and other items are on a drawing, and in no row: %(tags)s."),
}
FAILURES = {
    "open": _("%(tag)s opens"),
    "closed": _("%(tag)s closes"),
    "open_manual": _("%(tag)s is opened by hand"),
    "closed_manual": _("%(tag)s is closed by hand"),
    "open_partly": _("%(tag)s is partly too far open"),
    "closed_partly": _("%(tag)s is partly closed"),
    "manual": _("%(tag)s is wrongly set by hand, or bypassed"),
    "blocked": _("the outlet of %(tag)s is blocked"),
    "bypass": _("%(tag)s is bypassed"),
    "traps": _("%(tag)s traps liquid"),
    "stops": pgettext_lazy("in a list", "%(tag)s stops"),
    "leaks": _("%(tag)s leaks"),
    "fouls": _("%(tag)s fouls"),
    "fire": _("a fire around %(tag)s"),
    "low": pgettext_lazy("in a list", "%(tag)s reads low"),
    "high": pgettext_lazy("in a list", "%(tag)s reads high"),
    "fails": _("%(tag)s fails"),
}
# The most pressing first.
GROUPS = {
    "kind": _("Questions from the kind of equipment"),
    "not_on_drawing": _("In the worksheet, and on no drawing"),
    "effect": _("Failures that may cause another deviation too"),
    "precedent": _("Recorded in your other studies"),
    "rating": _("Rated much differently elsewhere"),
    "further": _("Other ways of failing"),
    "not_examined": _("On a drawing, and in no row"),
}
DEVICE_LEFT = _("It relies on %(tags)s, which the present revision of %(drawing)s no longer shows.")
CAUTION = _("These are questions for the team. A short list does not show that nothing was missed.")


def named(tags: Sequence[Tag]) -> str:
    return ", ".join(map(str, tags))


def _failures(failures: Sequence[tuple[str, str]]) -> str:
    """As in "P-1, P-2 or V-3 leaks; a fire around V-3"."""
    tags = defaultdict(list)
    for code, tag in failures:
        tags[code].append(tag)
    return "; ".join(
        str(FAILURES[code]) % {"tag": get_text_list(some, gettext("or"))} for code, some in tags.items()
    )


# Lazy, because one run of the study check serves every language.
failures_text = lazy(_failures, str)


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
