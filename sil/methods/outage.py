"""What is left of a function while some of its devices are out of service."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from sil.methods.pfd import Group, parse_voting
from sil.methods.verification import creditable_pfd


def without(group: Group, is_out: Callable[[str], bool]) -> Group | None:
    """M out of the channels that are left, or None if they are too few to trip.

    A certificate is for the whole group, so it says nothing of a part. One device that stands for every
    channel takes them all out.
    """
    left = tuple(channel for channel in group.channels if not is_out(channel.tag))
    if len(left) == len(group.channels):
        return group
    needed = parse_voting(group.voting)[0]
    if group.certified or len(left) < needed:
        return None
    return replace(group, voting=f"{needed}oo{len(left)}", channels=left)


def pfd_without(groups: Sequence[Group], is_out: Callable[[str], bool]) -> float | None:
    """The PFD that LOPA may credit while each device whose tag `is_out` cannot trip.

    It is 1 if the function cannot act, and None if the design is incomplete. It is never below the PFD of
    the whole design, where annex B gives every channel the rates of the worst.

    >>> from sil.methods.pfd import Channel
    >>> valves = tuple(Channel(3e-6, 0, tag=tag) for tag in ("XV-1", "XV-2"))
    >>> pair = Group("1oo2", beta=0.1, test_interval_h=8760, mrt_h=0, role="final_element", channels=valves)
    >>> design = [Group(certified_pfd=2e-4), Group(certified_pfd=1e-4, role="logic_solver"), pair]
    >>> pfd_without(design, {"XV-1"}.__contains__), pfd_without(design, {"XV-1", "XV-2"}.__contains__)
    (0.01344, 1.0)
    """
    left = [without(group, is_out) for group in groups]
    if None in left:
        return 1.0
    whole, reduced = creditable_pfd(groups), creditable_pfd([group for group in left if group])
    return None if whole is None or reduced is None else max(whole, reduced)
