"""What a function's design gives to its safeguard: the tags of its devices and, when linked, its PFD."""

from collections.abc import Collection, Mapping
from typing import Any

from django.utils.translation import gettext as _

from hazop.models import Record, Safeguard
from hazop.services.errors import Invalid
from hazop.services.writer import Writer
from sil.methods.assessment import DESIGN_DOUBTS, Json
from sil.methods.verification import creditable_pfd
from sil.models import SafetyFunction
from sil.services.design import Design


def follow(function: SafetyFunction, design: Design, typed: bool) -> list[tuple[Record, dict[str, Any]]]:
    """`typed`: a person has just set the safeguard's PFD. An incomplete design leaves a linked one blank."""
    safeguard, before_link = function.safeguard, function.before_link
    values: dict[str, Any] = {"design_tags": [device.tag for device in design.devices]}
    if function.link_pfd:
        pfd = creditable_pfd(design.groups)
        if typed and before_link is not None and safeguard.pfd != pfd:
            message = _(
                "This PFD follows the design of %(function)s. End the link on its SIL page to type one."
            )
            raise Invalid({"pfd": message % {"function": function}})
        values |= {"pfd": pfd, "pfd_linked": True}
        before_link = before_link or {"pfd": None if safeguard.pfd_linked else safeguard.pfd}
    else:
        values |= _unlinked(before_link, typed)
        before_link = None
    return [(function, {"before_link": before_link}), (safeguard, values)]


def given_to_lopa(result: Json) -> Json:
    """The safeguard's `design`. Only its `verdict` depends on any scenario."""
    doubts = [each["code"] for each in result["reservations"] if each["code"] in DESIGN_DOUBTS]
    others = (*result["missing"], *result["shortfalls"])
    doubts += [each["code"] for each in others if each["code"] in ("waiting", "too_slow")]
    return {
        "pfd": result["creditable_pfd"],
        "begun": bool(result["groups"]),
        "doubts": list(dict.fromkeys(doubts)),
        "verdict": result["verdict"],
    }


def release(writer: Writer, orphaned: Mapping[int, dict[str, Any] | None], typed: Collection[int]) -> None:
    """For safeguards that are safety functions no more."""
    writer.derive(
        (each, {"design_tags": [], "design": {}} | _unlinked(orphaned[each.id], each.id in typed))
        for each in Safeguard.objects.filter(pk__in=orphaned)
    )


def _unlinked(before_link: dict[str, Any] | None, typed: bool) -> dict[str, Any]:
    """The figure from the design must not stay behind, where nothing would keep it up to date."""
    return {"pfd_linked": False} | ({} if typed or before_link is None else {"pfd": before_link["pfd"]})
