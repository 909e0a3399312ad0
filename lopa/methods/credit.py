"""The rules that decide what a safeguard earns as a layer of protection."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import combinations
from math import prod
from typing import Any, NamedTuple

from hazop.methods import tags as grammar
from hazop.methods.decimals import exceeds
from hazop.methods.tags import Tag
from hazop.methods.text import fold
from lopa.methods.findings import Finding, Key, check_choice, check_distinct, check_probability, finding

CRITERIA = ("specific", "independent", "dependable", "auditable")
NOT_LAYERS = ("training", "procedure", "inspection", "maintenance")
# These act once the safety function has failed, so they do not lower the demand on it.
AFTER_THE_SIF = ("relief", "passive", "mitigation")
# `check_valve` is a lone ordinary one. `backflow` is one of high integrity, or several in series.
KINDS = ("other", "control_loop", "alarm", "sif", "check_valve", "backflow", *AFTER_THE_SIF, *NOT_LAYERS)
BEST_PFD = {"alarm": 0.1, "control_loop": 0.1}
# The best that any layer of the library earns.
BEST_UNTYPED_PFD = 0.001
# These lower a credit. Every other broken rule withholds it.
LOWERING = frozenset({"pfd_capped", "untyped_capped", "design_not_reached", "justification_lapsed"})
_MOST_SEARCHED = 10


class Design(NamedTuple):
    """What SIL says of a safety function whose design is begun. `pfd` is None while it is incomplete."""

    pfd: float | None
    in_doubt: bool = False
    # Against the function's own requirement, which matters only to the scenarios that size it.
    verdict: str = "pass"
    is_removed: bool = False


class Grounds(NamedTuple):
    """What a justification was written about: the layer as it stood, and the rules that it broke then."""

    pfd: float | None
    kind: str
    tags: tuple[str, ...]
    rules: tuple[str, ...]

    def cover(self, now: "Grounds") -> bool:
        return self[:3] == now[:3] and set(now.rules) <= set(self.rules)


@dataclass(frozen=True)
class Layer:
    """A safeguard as one scenario claims it. `criteria` holds those that the team has confirmed.

    A justification with no `grounds` is taken to be about the layer as it stands.
    """

    key: Key
    pfd: float | None
    kind: str = "other"
    tags: tuple[str, ...] = ()
    criteria: tuple[str, ...] = ()
    justification: str = ""
    name: str = ""
    source: str = ""
    grounds: Grounds | None = None
    design: Design | None = None
    # Neither the team nor its words say what it is.
    untyped: bool = False
    # A drawing once showed a device that it relies on, and no longer does.
    device_left: bool = False

    def __post_init__(self) -> None:
        check_probability("pfd", self.pfd)
        check_choice("kind", self.kind, KINDS)
        for criterion in self.criteria:
            check_choice("criteria", criterion, CRITERIA)

    @cached_property
    def items(self) -> tuple[Tag, ...]:
        return _items(self.tags)

    def __hash__(self) -> int:
        return hash((self.key, self.pfd))


@dataclass(frozen=True)
class Credit:
    """`pfd` is what enters the product: 1 when credit is withheld, None when it is earned but blank.

    `grounds` are what a justification written now would rest on.
    """

    layer: Layer
    credited: bool
    pfd: float | None
    broken_rules: tuple[Finding, ...] = ()
    overridden: bool = False
    grounds: Grounds | None = None


class _Setting(NamedTuple):
    cause: tuple[Tag, ...]
    control_system_is_cause: bool
    sif: Layer | None
    counted: tuple[Layer, ...]


def instruments_in(text: str) -> list[str]:
    """Vessels and pumps are left out: layers that protect the same one can still be independent.

    >>> instruments_in("LAH-1 on TK-1, from LT-1, stops P-1 and closes XV-2")
    ['LAH-1', 'LT-1', 'XV-2']
    """
    return [tag.text for tag in grammar.relied_on(text)]


def credit_layers(
    layers: Sequence[Layer],
    cause_tags: Sequence[str] = (),
    *,
    control_system_is_cause: bool = False,
    sif: Layer | None = None,
    counted: Sequence[Layer] = (),
) -> tuple[Credit, ...]:
    """One credit for each layer, in the order given. The initiating frequency already holds `counted`.

    Where layers exclude each other the strongest set keeps its credit, so their order changes nothing.
    A justification overrides every rule but two: the function being sized never credits itself, and no
    function earns more than its design gives.
    """
    # Leaving out the tags that no layer has lets scenarios with the same layers share the work.
    stems = {tag.stem for layer in layers for tag in layer.items}
    cause = tuple(tag for tag in _items(tuple(cause_tags)) if tag.stem in stems)
    return _credit_layers(tuple(layers), _Setting(cause, control_system_is_cause, sif, tuple(counted)))


@lru_cache(maxsize=4096)
def _credit_layers(layers: tuple[Layer, ...], setting: _Setting) -> tuple[Credit, ...]:
    check_distinct("layers", [layer.key for layer in layers])
    order = sorted(layers, key=_strongest_first)
    credits = _in_turn(order, setting)
    if any(rule.code == "shares_tag_with_layer" for each in credits.values() for rule in each.broken_rules):
        credits = min(_alternatives(order, setting), key=_together, default=credits)
    return tuple(credits[layer.key] for layer in layers)


def _alternatives(order: list[Layer], setting: _Setting) -> Iterator[dict[Key, Credit]]:
    """One layer may shut out two that are stronger together. Then adding it would raise the risk."""
    yield _in_turn(order, setting)
    for count in range(2, len(order) if len(order) <= _MOST_SEARCHED else 0):
        for first in combinations(order, count):
            yield _in_turn([*first, *(layer for layer in order if layer not in first)], setting)


def _together(credits: dict[Key, Credit]) -> float:
    # Rounded, so that among equals the first stays. A blank counts as strong: it must not be passed over.
    return float(f"{prod(each.pfd or 0 for each in credits.values()):.9e}")


def _in_turn(layers: Iterable[Layer], setting: _Setting) -> dict[Key, Credit]:
    credits: dict[Key, Credit] = {}
    earlier: list[Layer] = []
    for layer in layers:
        if setting.sif and layer.key == setting.sif.key:
            credits[layer.key] = Credit(layer, False, 1.0, (finding("sif_being_sized", "layers"),))
            continue
        broken = [*_unfit(layer), *_dependent(layer, setting, earlier)]
        if not any(rule.code == "counted_upstream" for rule in broken):
            broken += _one_too_many(layer, [*setting.counted, *earlier], setting.control_system_is_cause)
        credits[layer.key] = _within_design(_credit(layer, broken))
        if credits[layer.key].credited:
            earlier.append(layer)
    return credits


def is_overridden(credit: Credit, rule: Finding) -> bool:
    return credit.overridden and rule.code != "design_not_reached"


def _credit(layer: Layer, broken: list[Finding]) -> Credit:
    withheld = bool(broken)
    allowed = _allowed_pfd(layer)
    if allowed != layer.pfd:
        code = "untyped_capped" if layer.untyped else "pfd_capped"
        broken = [*broken, finding(code, "pfd", kind=layer.kind, claimed=layer.pfd, best=allowed)]
    grounds = _grounds(layer, broken) if layer.justification.strip() else None
    if broken and grounds:
        if layer.grounds is None or layer.grounds.cover(grounds):
            return Credit(layer, True, layer.pfd, tuple(broken), overridden=True, grounds=grounds)
        broken = [*broken, finding("justification_lapsed", "justifications")]
    return Credit(layer, not withheld, 1.0 if withheld else allowed, tuple(broken), grounds=grounds)


def _grounds(layer: Layer, broken: Iterable[Finding]) -> Grounds:
    rules = set()
    for rule in broken:
        params: Any = rule.params
        about = [*params.get("criteria", ()), *map(grammar.key, params.get("tags", ()))]
        rules |= {f"{rule.code}:{each}" for each in about or [params.get("most", "")]}
    tags = tuple(sorted(tag.key for tag in layer.items))
    return Grounds(layer.pfd, layer.kind, tags, tuple(sorted(rules)))


def _within_design(credit: Credit) -> Credit:
    design = credit.layer.design
    if design is None or not credit.credited or credit.pfd is None:
        return credit
    if design.pfd is None:
        return replace(credit, pfd=None)
    if not exceeds(design.pfd, credit.pfd):
        return credit
    rule = finding("design_not_reached", "pfd", claimed=credit.layer.pfd, best=design.pfd)
    return replace(credit, pfd=design.pfd, broken_rules=(*credit.broken_rules, rule))


def _allowed_pfd(layer: Layer) -> float | None:
    best = BEST_UNTYPED_PFD if layer.untyped else BEST_PFD.get(layer.kind, 0)
    return best if layer.pfd is not None and exceeds(best, layer.pfd) else layer.pfd


def _strongest_first(layer: Layer) -> tuple[bool, float, float, str]:
    designed = (layer.design and layer.design.pfd) or 0
    return layer.pfd is None, max(_allowed_pfd(layer) or 0, designed), layer.pfd or 0, str(layer.key)


def _unfit(layer: Layer) -> Iterator[Finding]:
    if unconfirmed := [criterion for criterion in CRITERIA if criterion not in layer.criteria]:
        yield finding("criteria_unconfirmed", "criteria", criteria=unconfirmed)
    if layer.kind in NOT_LAYERS:
        yield finding("not_a_layer", "kind", kind=layer.kind)
    if layer.kind == "check_valve":
        yield finding("lone_check_valve", "kind")


def _dependent(layer: Layer, setting: _Setting, earlier: list[Layer]) -> Iterator[Finding]:
    if tags := _shared(layer, setting.cause):
        yield finding("shares_tag_with_cause", "tags", tags=tags)
    for other in setting.counted:
        tags, name = _shared(layer, other.items), fold(layer.name)
        if tags or other.key == layer.key or (name and f" {name} " in f" {fold(other.name)} "):
            yield finding("counted_upstream", "layers", name=other.name, tags=tags)
            break
    if setting.sif and (tags := _shared(layer, setting.sif.items)):
        yield finding("shares_tag_with_sif", "tags", tags=tags, other=setting.sif.key)
    for other in earlier:
        if tags := _shared(layer, other.items):
            yield finding("shares_tag_with_layer", "tags", tags=tags, other=other.key)


def _one_too_many(layer: Layer, earlier: list[Layer], control_system_is_cause: bool) -> Iterator[Finding]:
    alike = [other.key for other in earlier if other.kind == layer.kind]
    if layer.kind == "alarm" and alike:
        yield finding("second_alarm", "kind", other=alike[0])
    most_loops = 1 if control_system_is_cause else 2
    if layer.kind == "control_loop" and len(alike) >= most_loops:
        yield finding("too_many_control_loops", "kind", most=most_loops)


@lru_cache(maxsize=16_384)
def _items(texts: tuple[str, ...]) -> tuple[Tag, ...]:
    return tuple(dict.fromkeys(tag for text in texts for tag in grammar.listed(text)))


def _shared(layer: Layer, others: Iterable[Tag]) -> list[str]:
    return [tag.text for tag in grammar.shared(layer.items, others)]
