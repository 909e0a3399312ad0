"""The target that a function was specified for, and whether it has moved since."""

from collections.abc import Mapping
from math import isfinite
from typing import Any

from hazop.methods.decimals import compare
from lopa.methods.bands import SILS


def target_of(result: Mapping[str, Any]) -> dict[str, Any]:
    """`band` is the SIL, `reduction` the RRF, and `limit` the PFDavg or PFH. Empty while it is unknown."""
    if not result.get("required_sil"):
        return {}
    figures = {"reduction": (result["lopa"] or {}).get("rrf"), "limit": result["target"]}
    known = {name: value for name, value in figures.items() if value is not None}
    return {"band": result["required_sil"], "high_demand": result["high_demand"], **known}


def is_sound_target(target: Mapping[str, Any]) -> bool:
    """A file or a request may hold anything."""
    figures = [target.get(name, 0) for name in ("reduction", "limit")]
    return not target or (
        target.keys() <= {"band", "high_demand", "reduction", "limit", "revision"}
        and target.get("band") in SILS
        and isinstance(target.get("high_demand"), bool)
        and isinstance(target.get("revision", ""), str)
        and all(type(each) in (int, float) and 0 <= each < 1e300 and isfinite(each) for each in figures)
    )


def moved(specified: Mapping[str, Any], result: Mapping[str, Any]) -> dict[str, Any] | None:
    """What the target was, and whether it is `stricter` now. None while it has not moved."""
    now = target_of(result)
    if not specified:
        return None
    if not now:
        return {"was": dict(specified), "stricter": None}
    steps = [
        SILS.index(now["band"]) - SILS.index(specified["band"]),
        now["high_demand"] - specified["high_demand"],
        compare(specified.get("limit", 1), now.get("limit", 1)),
        0 if now["band"] == "none" else compare(now.get("reduction", 0), specified.get("reduction", 0)),
    ]
    step = next(filter(None, steps), 0)
    return {"was": dict(specified), "stricter": step > 0} if step else None
