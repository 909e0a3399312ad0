"""A safeguard or a recommendation as the calculation takes it."""

from dataclasses import replace
from typing import Any

from hazop.methods import tags
from hazop.methods.layer_types import likely_layer_type, type_that_rules
from hazop.models import Recommendation, Safeguard, Study
from lopa.methods.credit import Design, Grounds, Layer
from lopa.models import LopaScenario


def layer_of(safeguard: Safeguard, pattern: str = "") -> Layer:
    """Until the team says what it is and what it relies on, its text says so."""
    text, design = safeguard.text, safeguard.design
    named = tags.relied_on(text, pattern)
    protected = set(tags.find(text, pattern)) - set(named)
    own = [tag for tag in tags.listed(safeguard.tag, pattern) if tag not in protected]
    stated = tags.listed(safeguard.equipment, pattern)
    devices = (tag for each in safeguard.design_tags for tag in tags.listed(each, pattern))
    relied_on = (*(own or tags.listed(tags.device_tag(text, pattern))), *(stated or named), *devices)
    kind = type_that_rules(safeguard.layer_type, text) or ("sif" if design or safeguard.pfd_linked else "")
    return Layer(
        safeguard.key,
        safeguard.pfd,
        kind or "other",
        tuple(tag.text for tag in dict.fromkeys(relied_on)),
        tuple(safeguard.criteria),
        name=text,
        source=pfd_grounds(safeguard),
        design=_design(design, safeguard.former_design_pfd),
        untyped=not kind,
    )


def on_the_drawings(layer: Layer, study: Study) -> Layer:
    """A tag that may be the one that left counts as it, unless it is on a drawing itself."""
    for name, *present in study.departed_tags:
        needed = [tag for tag in layer.items if tag.key not in present]
        if tags.shared(needed, tags.listed(name, study.tag_pattern)):
            return replace(layer, device_left=True)
    return layer


def _design(stored: dict[str, Any], former_pfd: float | None) -> Design | None:
    if not stored.get("begun"):
        return None if former_pfd is None else Design(former_pfd, is_removed=True)
    return Design(stored.get("pfd"), bool(stored.get("doubts")), stored.get("verdict", "pass"))


def as_sized(layer: Layer) -> Layer:
    """Sizing a safeguard says what it is."""
    return replace(layer, kind="sif", untyped=False) if layer.untyped else layer


def proposed_layer(recommendation: Recommendation, pattern: str = "") -> Layer:
    """What it would put in place. A function that it improves is to have another design."""
    text, improved, stated = recommendation.text, recommendation.proposed_for, recommendation.proposed_type
    if improved:
        layer = layer_of(improved, pattern)
    else:
        kind, named = likely_layer_type(text), tuple(tag.text for tag in tags.relied_on(text, pattern))
        layer = Layer(recommendation.key, None, kind or "other", named, name=text, untyped=not kind)
    return replace(
        layer,
        pfd=recommendation.proposed_pfd,
        kind=stated or layer.kind,
        untyped=layer.untyped and not stated,
        source="",
        design=None,
    )


def from_library(safeguard: Safeguard) -> bool:
    """Whether the PFD is still that of a library entry which has a source."""
    reference = safeguard.pfd_reference
    return bool(reference.get("source")) and safeguard.pfd is not None and reference["pfd"] == safeguard.pfd


def pfd_grounds(safeguard: Safeguard) -> str:
    """`design`, `library` or `justification`, or empty when nothing vouches for the PFD."""
    if safeguard.pfd_linked:
        return "design"
    if from_library(safeguard):
        return "library"
    return "justification" if safeguard.pfd_justification and safeguard.justified_for is None else ""


def justified(layer: Layer, scenario: LopaScenario) -> Layer:
    text = scenario.justifications.get(layer.key)
    if not text:
        return layer
    kept, grounds = scenario.justified.get(layer.key), None
    if isinstance(kept, dict) and kept.get("text") == text:
        lists = (tuple(str(kept.get(name, "")).split()) for name in ("tags", "rules"))
        pfd = kept.get("pfd")
        grounds = Grounds(pfd if isinstance(pfd, int | float) else None, str(kept.get("kind")), *lists)
    return replace(layer, justification=text, grounds=grounds)


def stored_grounds(text: str, grounds: Grounds) -> dict[str, Any]:
    lists = {"tags": " ".join(grounds.tags), "rules": " ".join(grounds.rules)}
    return {"text": text, "pfd": grounds.pfd, "kind": grounds.kind} | lists
