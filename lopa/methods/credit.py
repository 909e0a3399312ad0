"""The rules that decide what a safeguard earns as a layer of protection."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from hazop.methods.decimals import exceeds
from hazop.methods.text import equipment_tags, fold
from lopa.methods.findings import Finding, Key, check_choice, check_distinct, check_probability, finding

CRITERIA = ("specific", "independent", "dependable", "auditable")
NOT_LAYERS = ("training", "procedure", "inspection", "maintenance")
# These act once the safety function has failed, so they do not lower the demand on it.
AFTER_THE_SIF = ("relief", "passive", "mitigation")
# `check_valve` is a lone ordinary one. `backflow` is one of high integrity, or several in series.
KINDS = ("other", "control_loop", "alarm", "sif", "check_valve", "backflow", *AFTER_THE_SIF, *NOT_LAYERS)
BEST_PFD = {"alarm": 0.1, "control_loop": 0.1}

# A measured variable and what is done with it, as in LT or PDSH, or else an on-off valve or a controller.
_INSTRUMENT = re.compile(r"(?:[AFLPT]D?[ACEISTVYZ][A-Z]*|[HX]V|E?SDV|BDV|PLC)-")


@dataclass(frozen=True)
class Layer:
    """A safeguard as one scenario claims it. `criteria` holds those that the team has confirmed."""

    key: Key
    pfd: float | None
    kind: str = "other"
    tags: tuple[str, ...] = ()
    criteria: tuple[str, ...] = ()
    justification: str = ""
    name: str = ""
    source: str = ""

    def __post_init__(self) -> None:
        check_probability("pfd", self.pfd)
        check_choice("kind", self.kind, KINDS)
        for criterion in self.criteria:
            check_choice("criteria", criterion, CRITERIA)


@dataclass(frozen=True)
class Credit:
    """`pfd` is what enters the product: 1 when credit is withheld, None when it is earned but blank."""

    layer: Layer
    credited: bool
    pfd: float | None
    broken_rules: tuple[Finding, ...] = ()
    overridden: bool = False


def instruments_in(text: str) -> list[str]:
    """Vessels and pumps are left out: layers that protect the same one can still be independent.

    >>> instruments_in("LAH-1 on TK-1, from LT-1, stops P-1 and closes XV-2")
    ['LAH-1', 'LT-1', 'XV-2']
    """
    return [tag for tag in equipment_tags(text) if _INSTRUMENT.match(tag)]


def credit_layers(
    layers: Sequence[Layer],
    cause_tags: Sequence[str] = (),
    *,
    control_system_is_cause: bool = False,
    sif: Layer | None = None,
) -> tuple[Credit, ...]:
    """One credit for each layer, in the order given.

    Where layers exclude each other the strongest keeps its credit, so their order changes nothing.
    A justification overrides every rule but one: the function being sized never credits itself.
    """
    check_distinct("layers", [layer.key for layer in layers])
    credits: dict[Key, Credit] = {}
    earlier: list[Layer] = []
    for layer in sorted(layers, key=_strongest_first):
        if sif and layer.key == sif.key:
            credits[layer.key] = Credit(layer, False, 1.0, (finding("sif_being_sized", "layers"),))
            continue
        broken = [
            *_unfit(layer),
            *_dependent(layer, cause_tags, sif, earlier),
            *_one_too_many(layer, earlier, control_system_is_cause),
        ]
        credits[layer.key] = _credit(layer, broken)
        if credits[layer.key].credited:
            earlier.append(layer)
    return tuple(credits[layer.key] for layer in layers)


def _credit(layer: Layer, broken: list[Finding]) -> Credit:
    withheld = bool(broken)
    allowed = _allowed_pfd(layer)
    if allowed != layer.pfd:
        broken = [*broken, finding("pfd_capped", "pfd", kind=layer.kind, claimed=layer.pfd, best=allowed)]
    if broken and layer.justification.strip():
        return Credit(layer, True, layer.pfd, tuple(broken), overridden=True)
    return Credit(layer, not withheld, 1.0 if withheld else allowed, tuple(broken))


def _allowed_pfd(layer: Layer) -> float | None:
    best = BEST_PFD.get(layer.kind, 0)
    return best if layer.pfd is not None and exceeds(best, layer.pfd) else layer.pfd


def _strongest_first(layer: Layer) -> tuple[bool, float, float, str]:
    return layer.pfd is None, _allowed_pfd(layer) or 0, layer.pfd or 0, str(layer.key)


def _unfit(layer: Layer) -> Iterator[Finding]:
    if unconfirmed := [criterion for criterion in CRITERIA if criterion not in layer.criteria]:
        yield finding("criteria_unconfirmed", "criteria", criteria=unconfirmed)
    if layer.kind in NOT_LAYERS:
        yield finding("not_a_layer", "kind", kind=layer.kind)
    if layer.kind == "check_valve":
        yield finding("lone_check_valve", "kind")


def _dependent(
    layer: Layer, cause_tags: Sequence[str], sif: Layer | None, earlier: list[Layer]
) -> Iterator[Finding]:
    if tags := _shared(layer.tags, cause_tags):
        yield finding("shares_tag_with_cause", "tags", tags=tags)
    if sif and (tags := _shared(layer.tags, sif.tags)):
        yield finding("shares_tag_with_sif", "tags", tags=tags, other=sif.key)
    for other in earlier:
        if tags := _shared(layer.tags, other.tags):
            yield finding("shares_tag_with_layer", "tags", tags=tags, other=other.key)


def _one_too_many(layer: Layer, earlier: list[Layer], control_system_is_cause: bool) -> Iterator[Finding]:
    alike = [other.key for other in earlier if other.kind == layer.kind]
    if layer.kind == "alarm" and alike:
        yield finding("second_alarm", "kind", other=alike[0])
    most_loops = 1 if control_system_is_cause else 2
    if layer.kind == "control_loop" and len(alike) >= most_loops:
        yield finding("too_many_control_loops", "kind", most=most_loops)


def _shared(tags: Iterable[str], others: Iterable[str]) -> list[str]:
    taken = set(map(_bare, others))
    return [tag for tag in tags if (bare := _bare(tag)) and bare in taken]


@lru_cache(maxsize=4096)
def _bare(tag: str) -> str:
    """LT-101, lt 101 and LT101 are one instrument."""
    return "".join(filter(str.isalnum, fold(tag)))
