"""What a function's design gives to its safeguard: the tags of its devices and, when linked, its PFD."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from hazop.methods.decimals import exceeds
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


def give(writer: Writer, designs: Sequence[tuple[Safeguard, Json]]) -> None:
    """Taking a design apart must not bring back a claim that it had refuted.

    The note of that is a part of the edit, so an undo takes it back.
    """
    if not (writer.reverses or writer.imports):
        notes = [(each, {"former_design_pfd": _former_pfd(each, design)}) for each, design in designs]
        writer.derive(notes, derived=False)
    writer.derive((each, {"design": design}) for each, design in designs)


def _former_pfd(safeguard: Safeguard, design: Json) -> float | None:
    if design.get("pfd") is not None:
        return None
    gave = safeguard.design.get("pfd")
    is_refuted = gave and (safeguard.pfd_linked or exceeds(gave, safeguard.pfd or 1))
    return min(gave, 1) if is_refuted else safeguard.former_design_pfd


def release(writer: Writer, orphaned: Mapping[int, dict[str, Any] | None], typed: Collection[int]) -> None:
    """For safeguards that are safety functions no more."""
    safeguards = list(Safeguard.objects.filter(pk__in=orphaned))
    writer.derive(
        (each, {"design_tags": []} | _unlinked(orphaned[each.id], each.id in typed)) for each in safeguards
    )
    give(writer, [(each, {}) for each in safeguards])


def _unlinked(before_link: dict[str, Any] | None, typed: bool) -> dict[str, Any]:
    """The figure from the design must not stay behind, where nothing would keep it up to date."""
    return {"pfd_linked": False} | ({} if typed or before_link is None else {"pfd": before_link["pfd"]})
